using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Completion;

/// <summary>Scripts that complete <c>kubectl-sluice</c>. For <c>kubectl sluice</c>, kubectl's own completion calls us.</summary>
internal sealed class CompletionCommand : ClusterVerb
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = $$"""
            _kubectl_sluice() {
                local words line
                read -ra words <<<"${COMP_LINE:0:COMP_POINT}."
                words[${#words[@]}-1]=${words[${#words[@]}-1]%.}
                COMPREPLY=()
                while IFS= read -r line; do
                    case $line in
                        :0) compopt -o default 2>/dev/null ;;
                        :*) ;;
                        *) COMPREPLY+=("$(printf %q "${line%%$'\t'*}")") ;;
                    esac
                done < <(kubectl-sluice {{Completions.Command}} "${words[@]:1}" 2>/dev/null)
            }
            complete -F _kubectl_sluice kubectl-sluice
            """,
        ["zsh"] = $$"""
            #compdef kubectl-sluice
            _kubectl_sluice() {
                local -a lines
                lines=("${(@f)$(kubectl-sluice {{Completions.Command}} "${(@)words[2,CURRENT]}" 2>/dev/null)}")
                if [[ $lines[-1] == :0 ]]; then
                    _files
                else
                    compadd -- "${(@)${(@)lines[1,-2]}%%$'\t'*}"
                fi
            }
            compdef _kubectl_sluice kubectl-sluice
            """,
        ["fish"] = $$"""
            function __kubectl_sluice
                set -l current (commandline -ct)
                set -l lines (kubectl-sluice {{Completions.Command}} (commandline -opc)[2..-1] "$current" 2>/dev/null)
                test "$lines[-1]" = :0; and __fish_complete_path "$current"
                string match -v -- ':*' $lines
            end
            complete -c kubectl-sluice -f -a '(__kubectl_sluice)'
            """,
    };

    public CompletionCommand() => Take(OperandKind.Shell, "shell", "bash, zsh or fish", least: 1, most: 1);

    public static IEnumerable<string> Shells => Scripts.Keys;

    protected override async Task<int> RunAsync(Session session)
    {
        await session.Invocation.Output.WriteLineAsync(
            Scripts.GetValueOrDefault(Operands[0]) ?? throw new CommandException($"There are scripts for {string.Join(", ", Shells)}."));
        return 0;
    }
}
