using Sluice.Staging.Documents;

namespace Sluice.Staging.Launching;

/// <summary>What differs between the places where a launcher runs.</summary>
public sealed record LaunchOptions
{
    /// <summary>Whether the script's streams also go to the launcher's own, where <c>kubectl logs</c> finds them.</summary>
    public bool EchoStreams { get; init; }

    /// <summary>Shell text put before the command that runs the script, such as <c>docker run … IMAGE</c>.</summary>
    public string? ContainerCommand { get; init; }

    /// <summary>Whether the script's use of CPU, memory and I/O is recorded.</summary>
    public bool Measures { get; init; }

    /// <summary>Whether the launcher has nothing to do but run the script and keep its streams and status.</summary>
    public bool RunsOnlyTheScriptOf(TaskOrder order) => this is { EchoStreams: false, ContainerCommand: null, Measures: false }
        && string.IsNullOrWhiteSpace(order.BeforeScript) && string.IsNullOrWhiteSpace(order.AfterScript);
}

/// <summary>Writes the text of <c>.command.sh</c> and of <c>.command.run</c>, which needs only bash and may be sourced.</summary>
internal static class Launcher
{
    private const string ToFiles = $">{TaskFiles.StandardOutput} 2>{TaskFiles.StandardError}";

    private const string StreamsToBoth = $$"""
        if type tee &>/dev/null; then
            (set -o pipefail; { (set +o pipefail; task) | tee {{TaskFiles.StandardOutput}} >&3; } 2>&1 |
                tee {{TaskFiles.StandardError}} >&2) 3>&1
        else
            (task) {{ToFiles}}
        fi
        """;

    /// <summary>A bash script records its own captures, so that they see its variables.</summary>
    public static string Script(TaskOrder order) => IsBash(order) ? order.Script + CaptureScript.For(order.Captures) : order.Script;

    public static string Text(TaskOrder order, string directory, LaunchOptions options) => $$"""
        #!/bin/bash
        # Runs the task {{order.Name.ReplaceLineEndings(" ")}}
        export NXF_TASK_WORKDIR={{Shell.Quote(directory)}}
        cd "$NXF_TASK_WORKDIR" || exit

        script() {
        {{string.Join('\n', ScriptLines(order))}}
        }

        {{(options.RunsOnlyTheScriptOf(order) ? $"{{ (script); }} {ToFiles}" : Surroundings(order, options))}}
        sluice_status=$?
        printf %s $sluice_status >{{TaskFiles.ExitCode}}
        return $sluice_status 2>/dev/null || exit $sluice_status

        """;

    private static string Surroundings(TaskOrder order, LaunchOptions options) => $$"""
        {{(options.Measures ? $"{MeterScript.Text}\n\n" : "")}}task() {
            set -e
            {{Snippet(order.BeforeScript)}}
            set +e
            {{ScriptCommand(options)}}
            local status=$?
            {{Snippet(order.AfterScript)}}
            return $status
        }

        if [[ $1 == script ]]; then
            {{(options.Measures ? "measure" : "script")}}
            exit
        fi

        {{(options.EchoStreams ? StreamsToBoth : $"(task) {ToFiles}")}}
        """;

    /// <summary>The commands that give a shell the task's variables.</summary>
    public static IEnumerable<string> Exports(TaskOrder order) =>
    [
        .. order.Environment.Select(
            variable => $"export {variable.Name}={(variable.Expand ? Expanding(variable.Value) : Shell.Quote(variable.Value))}"),
        .. order.Binaries.Select(folder => $"export PATH=\"$PATH\":{Shell.Quote(folder)}"),
    ];

    private static string ScriptCommand(LaunchOptions options) => options switch
    {
        { ContainerCommand: { } container } => $"{container} /bin/bash \"$NXF_TASK_WORKDIR\"/{TaskFiles.Launcher} script",
        { Measures: true } => "measure",
        _ => "(script)",
    };

    private static IEnumerable<string> ScriptLines(TaskOrder order)
    {
        yield return "    cd \"$NXF_TASK_WORKDIR\" || exit";
        foreach (var export in Exports(order))
        {
            yield return $"    {export}";
        }

        var command = $"{Shell.Command(Interpreter(order))} \"$NXF_TASK_WORKDIR\"/{TaskFiles.Script}";
        var input = order.StandardInput is null ? "/dev/null" : TaskFiles.StandardInput;
        yield return IsBash(order) || order.Captures.Count == 0
            ? $"    exec {command} <{input}"
            : $"    {command} <{input}\n{CaptureScript.For(order.Captures)}";
    }

    // Through eval, a mistake in the snippet fails the task and not the launcher. Its output must not pass for the script's.
    private static string Snippet(string? text) => string.IsNullOrWhiteSpace(text) ? ":" : $"eval {Shell.Quote(text)} >&2";

    private static string Expanding(string value) => $"\"{value.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private static string[] Interpreter(TaskOrder order) =>
        order.Script.Split('\n', 2)[0].TrimStart('#', '!').Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsBash(TaskOrder order) => Interpreter(order).Any(word => Path.GetFileName(word) == "bash");
}
