using System.Globalization;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Schema.Validation;
using Sluice.Storage;

namespace Sluice.Schema.Sheets;

/// <summary>Reads a sample sheet, checks it, and turns it into a channel's items.</summary>
internal static class SampleSheet
{
    private const int MostOpenSheets = 10;

    /// <summary>A line for each thing that is wrong with a sheet.</summary>
    public static List<string> ProblemsIn(Settings settings, PathValue path, SchemaDocument schema)
    {
        if (settings.OpenSheets == MostOpenSheets)
        {
            throw new ScriptException(Settings.FailureClass, $"Sheets name each other in a circle, through {path.Location.Shown}.");
        }

        settings.OpenSheets++;
        try
        {
            return Check(settings, path, schema).Problems;
        }
        finally
        {
            settings.OpenSheets--;
        }
    }

    public static List<object?> ToList(Settings settings, PathValue path, SchemaDocument schema)
    {
        var (content, problems) = Check(settings, path, schema);
        if (problems.Count > 0 || content is null)
        {
            throw new ScriptException(
                Settings.FailureClass, $"The following errors have been detected in {path.Location.Shown}:\n\n{Problem.Lines(problems)}\n");
        }

        if (UnknownFields(content, schema) is [_, ..] unknown)
        {
            var level = settings.LevelOf("unrecognisedHeaders", "failUnrecognisedHeaders");
            settings.Report(
                level, $"Found the following unidentified headers in {path.Location.Shown}:\n\t- {string.Join("\n\t- ", unknown)}");
        }

        if (content.Data is List<object?> { Count: 0 })
        {
            settings.Report("warn", $"The sample sheet {path.Location.Shown} has no entries.");
        }

        return new EntryConversion(settings, schema).ConvertAll(content.Data);
    }

    private static (SheetContent? Content, List<string> Problems) Check(Settings settings, PathValue path, SchemaDocument schema)
    {
        SheetContent content;
        try
        {
            var bytes = settings.Runtime.Wait(token => settings.Runtime.Host.Files.ReadBytesAsync(path.Location, token));
            content = SheetContent.Read(bytes, path.Location.Name, schema);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return (null, [$"-> {error.Message}"]);
        }

        var rules = settings.IsBefore("2") ? OlderKeywords.Upgrade(schema) : schema;
        var problems = new Validator(settings, rules, "field")
            .Check(content.Data).Select(problem => Describe(problem, content, settings)).ToList();

        // A misspelt column is the usual cause of a missing field.
        var hints = problems.Count == 0 ? [] : UnknownFields(content, schema).Select(field => $"-> Unidentified header {field}");
        return (content, [.. problems, .. hints]);
    }

    private static List<string> UnknownFields(SheetContent content, SchemaDocument schema)
    {
        var known = schema.Properties(schema.First(schema.Root, "items")).Keys.Select(Printing.ToText).ToList();
        return known.Count == 0
            ? []
            : [.. content.Fields.Except(known).Select(field => $"'{field}'{Spelling.Suggest(field, known.Except(content.Fields))}")];
    }

    private static string Describe(Problem problem, SheetContent content, Settings settings)
    {
        var (entry, field) = ("", problem.Location);
        if (content.Data is List<object?> && problem.Location is [var first, ..])
        {
            var index = int.Parse(first, CultureInfo.InvariantCulture);
            entry = index < content.Lines.Count ? $"Entry {index + 1} (line {content.Lines[index]}): " : $"Entry {index + 1}: ";
            field = [.. problem.Location.Skip(1)];
        }

        var value = settings.Abbreviate(SchemaDocument.Follow(content.Data, problem.Location));
        return field is [] or [""]
            ? $"-> {entry}{problem.Text}"
            : $"-> {entry}Error for field '{string.Join('/', field)}' ({value}): {problem.Text}";
    }
}
