using Sluice.Interpreter;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Storage.Globs;
using Sluice.Workflow.Running;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Publishing;

/// <summary>The <c>publishDir</c> directive.</summary>
internal static class PublishDirectives
{
    public static void Apply(TaskContext task, OutputPlan outputs, TaskOutcome outcome)
    {
        var publications = new List<Publication>();
        foreach (var setting in task.Task.All("publishDir").Where(setting => setting is not (false or MapValue { Count: 0 })))
        {
            var written = setting as MapValue ?? new MapValue { ["path"] = setting };
            var rule =
                new MapValue(written.Select(option => option.Key is "saveAs" ? option : new(option.Key, task.Task.Resolve(option.Value))));
            try
            {
                publications.AddRange(PublicationsOf(task, rule, outputs.FilesOf(outcome.Result), outcome));
            }
            catch (ScriptException error) when (error.Position is null)
            {
                error.Position = task.Process.Directives["publishDir"][^1].Origin;
                throw;
            }
        }

        task.Run.Publishing.Add(publications);
    }

    private static IEnumerable<Publication> PublicationsOf(TaskContext task, MapValue rule, IEnumerable<string> names, TaskOutcome outcome)
    {
        // A cached task leaves alone what is as it published it, but replaces what another version of it left there.
        var overwrite = outcome.WasFound ? Overwrite.Standard : Overwrite.Always;
        var options = PublishOptions.Of(task.Run, rule, overwrite, "path", "pattern", "saveAs", "labels");
        if (!options.IsEnabled)
        {
            yield break;
        }

        var folder = task.Run.Runtime.ToPath(rule["path"] ?? throw new ScriptException("`publishDir` needs a path.")).Location;
        var pattern = Truth.Of(rule["pattern"]) ? new Glob(Printing.ToText(rule["pattern"])) : null;
        var saveAs = (rule["saveAs"] as Closure)?.WithDelegate(task);
        if (names.Any())
        {
            CreateOnDisk(task.Run, folder);
        }

        foreach (var name in Publication.Outermost(names.Where(name => pattern?.IsMatch(name) != false)))
        {
            if ((saveAs is null ? folder.Join(name) : TargetOf(folder, name, saveAs)) is { } target)
            {
                yield return Publication.Of(outcome.Directory.Join(name), target.Normalize(), options);
            }
        }
    }

    // As in Nextflow, the folder appears even if no file is chosen for it. An object store has no folders to make.
    private static void CreateOnDisk(Run run, StorePath folder)
    {
        try
        {
            if (run.Files.IsOnDisk(folder))
            {
                run.Runtime.Wait(token => run.Files.CreateDirectoryAsync(folder, token));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Publishing a file there meets the same fault, and reports it as `failOnError` says.
            run.Host.Write(OutputKind.Debug, $"Cannot create {folder}: {error.Message}");
        }
    }

    private static StorePath? TargetOf(StorePath folder, string name, Closure saveAs) => saveAs.Call(name) switch
    {
        PathValue { Location.IsAbsolute: true } path => path.Location,
        var renamed when Truth.Of(renamed) => folder.Resolve(Printing.ToText(renamed)),
        _ => null,
    };
}
