apiVersion: v2
name: sluice
description: Runs unmodified Nextflow pipelines as WorkflowRun resources
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: ">=1.20.0-0"
keywords: [nextflow, workflow, bioinformatics, operator]
