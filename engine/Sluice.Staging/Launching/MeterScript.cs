using System.Globalization;
using Sluice.Staging.Documents;

namespace Sluice.Staging.Launching;

/// <summary>
/// The shell code that measures a script, and the reader of the <c>name: value</c> lines that it writes. The kernel adds up the time
/// and the I/O of a shell's children exactly. It shows no such sum of memory, and a cgroup's peak counts the page cache, so memory is
/// sampled. All of it is bash's built-ins reading <c>/proc</c>, which works in any image, as any user, with either version of cgroups.
/// </summary>
internal static class MeterScript
{
    // The sampler sleeps by reading a pipe that closes when the script ends, so it never delays the task and never outlives it.
    // It writes only when a figure has grown, which keeps the file short and leaves the peak behind if everything is killed.
    public const string Text = $$"""
        sluice_children() {
            local file line
            children=()
            if [[ -e /proc/$1/task/$1/children ]]; then
                for file in /proc/$1/task/*/children; do line=; read -r line <$file; children+=($line); done
            else
                for file in /proc/[0-9]*/stat; do
                    read -r line <$file && [[ ${line##*) } == ?" $1 "* ]] && children+=(${line%% *})
                done
            fi
        }

        sluice_add_up() {
            local children child name value unit
            sluice_children $1
            for child in "${children[@]}"; do
                ((child == BASHPID)) && continue
                while read -r name value unit; do
                    case $name in VmRSS: | VmHWM: | VmSize: | VmPeak: | *ctxt_switches:) sum[$name]=$((${sum[$name]:-0} + value)) ;; esac
                done </proc/$child/status
                sluice_add_up $child
            done
        }

        sluice_sample() {
            set +efuk
            local IFS=$' \t\n' pause=20 seconds name
            local -A sum most
            while printf -v seconds %d.%03d $((pause / 1000)) $((pause % 1000)); read -rt $seconds; (($? > 128)); do
                sum=()
                sluice_add_up $1
                for name in "${!sum[@]}"; do
                    ((${sum[$name]} > ${most[$name]:-0} * 129 / 128)) && most[$name]=${sum[$name]} && echo $name ${sum[$name]}
                done
                pause=$((pause < 1000 ? pause + pause / 16 : 1000))
            done
        }

        sluice_run() { (exec 41>&- 42>&- 43>&-; script); }

        measure() {
            if [[ ! -r /proc/self/status ]] || ((BASH_VERSINFO < 4)) || ! exec 42>>"$NXF_TASK_WORKDIR"/{{TaskFiles.Usage}}; then
                (script)
                return
            fi
            local TIMEFORMAT=$'real: %3R\nuser: %3U\nsys: %3S' shell=$BASHPID status=1 io=
            exec 41>&2 43> >(sluice_sample $shell >&42 2>/dev/null)
            { time { sluice_run 2>&41; status=$?; read -rd '' io 2>/dev/null </proc/self/io; }; } 2>&42
            { echo "$io" >&42; exec 41>&- 42>&- 43>&-; wait $!; } 2>/dev/null
            return $status
        }
        """;

    private const int MostBytes = 1 << 20;
    private const int Kibibyte = 1024;

    private static readonly Lazy<(long? MemoryBytes, string? CpuModel)> Machine = new(() => (
        long.TryParse(FactOf("/proc/meminfo", "MemTotal")?.Split(' ')[0], CultureInfo.InvariantCulture, out var size)
            ? size * Kibibyte
            : null,
        FactOf("/proc/cpuinfo", "model name")));

    /// <summary>Null if nothing was measured. The script can write to this file too, so what is no figure is passed over.</summary>
    public static TaskUsage? Read(string file)
    {
        // A pipe in the file's place has no length, and reading it would never end.
        var lines = new FileInfo(file) is { LinkTarget: null, Length: > 0 and <= MostBytes } ? File.ReadAllLines(file) : [];
        var figures = new Dictionary<string, double>();
        foreach (var line in lines)
        {
            // Bash writes times with the decimal mark of the task's locale.
            if (line.Replace(',', '.').Split(':', StringSplitOptions.TrimEntries) is [var name, var text]
                && double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var figure)
                && figure is >= 0 and < 1e15)
            {
                figures[name] = figure;
            }
        }

        double? Figure(string name) => figures.TryGetValue(name, out var figure) ? figure : null;
        long? Count(string name) => (long?)Figure(name);

        return figures.Count == 0 ? null : new()
        {
            Seconds = Figure("real"),
            CpuSeconds = Figure("user") + Figure("sys") is { } seconds ? Math.Round(seconds, 3) : null,
            RssBytes = Count("VmRSS") * Kibibyte,
            VirtualBytes = Count("VmSize") * Kibibyte,
            PeakRssBytes = Count("VmHWM") * Kibibyte,
            PeakVirtualBytes = Count("VmPeak") * Kibibyte,
            BytesRead = Count("rchar"),
            BytesWritten = Count("wchar"),
            ReadCalls = Count("syscr"),
            WriteCalls = Count("syscw"),
            DiskBytesRead = Count("read_bytes"),
            DiskBytesWritten = Count("write_bytes"),
            VoluntarySwitches = Count("voluntary_ctxt_switches"),
            InvoluntarySwitches = Count("nonvoluntary_ctxt_switches"),
            MachineMemoryBytes = Machine.Value.MemoryBytes,
            CpuModel = Machine.Value.CpuModel,
        };
    }

    private static string? FactOf(string file, string name) => File.Exists(file)
        ? File.ReadLines(file).FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))?.Split(':', 2)[^1].Trim()
        : null;
}
