# shellcheck shell=bash
# A real pipeline for the benchmarks. CORPUS names the folder that holds nf-core+rnaseq.

RNASEQ=${CORPUS:-}/nf-core+rnaseq
[[ -d $RNASEQ ]] || die "set CORPUS to a folder that holds nf-core+rnaseq"
RNASEQ=$(realpath "$RNASEQ")

# write_rnaseq_inputs FOLDER PLACE: a genome and a sheet of two samples, which are to be found at PLACE.
# No task reads the data, so empty files stand for it.
write_rnaseq_inputs() {
  mkdir -p "$1"
  touch "$1"/{genome.fasta,genes.gtf} "$1"/{a,b}_{1,2}.fastq.gz
  cat >"$1/samples.csv" <<CSV
sample,fastq_1,fastq_2,strandedness
a,$2/a_1.fastq.gz,$2/a_2.fastq.gz,auto
b,$2/b_1.fastq.gz,$2/b_2.fastq.gz,reverse
CSV
}
