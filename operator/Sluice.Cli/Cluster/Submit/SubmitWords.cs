using System.CommandLine;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>Tells the words of <c>submit</c> from those of the pipeline, since both have names that start with two dashes.</summary>
internal static class SubmitWords
{
    private static readonly string[] Formats = ["json", "yaml", "name"];

    /// <summary>After <c>--</c>, every such name is the pipeline's.</summary>
    public static (List<string> Own, PipelineArguments Free) Divide(List<string> words, IEnumerable<Option> options)
    {
        var named = options.Where(option => option.Name.StartsWith("--", StringComparison.Ordinal)).ToDictionary(option => option.Name);
        var queue = new Queue<string>(words.TakeWhile(word => word != "--"));
        List<string> own = [];
        List<string> others = [];
        while (queue.TryDequeue(out var word))
        {
            var parts = word.Split('=', 2);
            var isFormat = Formats.Contains(parts.ElementAtOrDefault(1) ?? queue.FirstOrDefault());
            switch (parts[0])
            {
                // Nextflow's -o is the output directory, and --output is a common parameter.
                case "-o" when !isFormat:
                    others.Add($"-output-dir{word[2..]}");
                    break;
                case "--output" when !isFormat:
                    others.Add(word);
                    break;
                case "--help" or "--dry-run" when word is "--dry-run=client" || (word is "--help" && others.Count == 0):
                    own.Add(parts[0]);
                    break;
                case var flag when named.TryGetValue(flag, out var option):
                    var takesNext = parts.Length == 1 && option.Arity.MinimumNumberOfValues > 0 && queue.Count > 0;
                    own.AddRange(takesNext ? [word, queue.Dequeue()] : [word]);
                    break;
                default:
                    others.Add(word);
                    break;
            }
        }

        var free = PipelineArguments.Extract([.. others, .. words.SkipWhile(word => word != "--").Skip(1)]);
        return ([.. own, .. WithResumeValue([.. free.Rest])], free);
    }

    // In 'submit -resume main.nf' the word after -resume is the pipeline.
    private static List<string> WithResumeValue(List<string> words)
    {
        var index = words.IndexOf("-resume");
        var operands = words.Index().Where(word => word.Item is not ['-', ..]
            && (word.Index == 0 || words[word.Index - 1] is not ['-', ..] or "-latest" or "-stub" or "-stub-run"));
        if (index >= 0 && words.ElementAtOrDefault(index + 1) is [not '-', ..] && !operands.Any())
        {
            words.Insert(index + 1, RunNaming.Last);
        }

        return words;
    }
}
