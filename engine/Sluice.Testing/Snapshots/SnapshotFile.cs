using System.Globalization;
using DiffPlex.Renderer;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Testing.Library;
using Sluice.Testing.Suites;
using Sluice.Workflow.Config;

namespace Sluice.Testing.Snapshots;

/// <summary>One <c>.nf.test.snap</c> file, shared by its tests. It is read when first needed and saved at each change.</summary>
internal sealed class SnapshotFile(StorePath path, SnapshotMode mode)
{
    private readonly Lock gate = new();
    private readonly HashSet<string> used = [];
    private MapValue? entries;

    public int Created { get; private set; }

    public int Updated { get; private set; }

    /// <summary>The snapshots that no test has asked for; none if no test has had the file read.</summary>
    public IReadOnlyList<string> Unused => [.. entries?.Keys.Select(Printing.ToText).Except(used) ?? []];

    /// <summary>True if the content is as recorded or has now been recorded. Otherwise it throws, to say what differs.</summary>
    public bool Match(string name, object? found, SnapshotContent content, TimeProvider clock)
    {
        lock (gate)
        {
            entries ??= Load();
            if (!used.Add(name))
            {
                throw new ScriptException($"The snapshot '{name}' is matched twice. Give each its own name, as in match('versions').");
            }

            if (entries[name] is MapValue recorded)
            {
                var expected = JsonText.Write(content.Of(recorded["content"]), pretty: true);
                var actual = JsonText.Write(found, pretty: true);
                if (expected == actual)
                {
                    return true;
                }

                if (mode != SnapshotMode.Update)
                {
                    throw Difference(name, expected, actual);
                }

                Updated++;
            }
            else if (mode == SnapshotMode.Verify)
            {
                throw Missing(name);
            }
            else
            {
                Created++;
            }

            entries[name] = new MapValue
            {
                ["content"] = JsonText.Parse(JsonText.Write(found)),
                ["timestamp"] = clock.GetLocalNow().ToString("yyyy-MM-ddTHH:mm:ss.ffffff", CultureInfo.InvariantCulture),
                ["meta"] = new MapValue { ["nf-test"] = Project.NfTestVersion, ["nextflow"] = LanguageLevel.Version },
            };
            Save(entries);
            return true;
        }
    }

    /// <returns>How many were removed.</returns>
    public int RemoveUnused()
    {
        var unused = Unused;
        if (entries is null || unused.Count == 0)
        {
            return 0;
        }

        foreach (var name in unused)
        {
            entries.Remove(name);
        }

        Save(entries);
        return unused.Count;
    }

    private static ScriptException Missing(string name) => new($"There is no snapshot '{name}', and --ci records none.");

    private static ScriptException Difference(string name, string expected, string actual)
    {
        var diff = UnidiffRenderer.GenerateUnidiff(expected, actual, "recorded", "found", ignoreWhitespace: false);
        return new("AssertionError", $"The snapshot '{name}' differs. If that is meant, run with --update-snapshot.\n{diff.TrimEnd()}");
    }

    private MapValue Load()
    {
        try
        {
            return !File.Exists(path.Path) ? []
                : JsonText.Parse(Project.Read(path).Text) as MapValue ?? throw new ScriptException("It is not a map of snapshots.");
        }
        catch (ScriptException error)
        {
            throw new ScriptException($"Cannot read {path}. {error.Message}");
        }
    }

    private void Save(MapValue all)
    {
        // nf-test writes a Java hash map, and the same order keeps the changes to a file under version control small.
        var ordered = new MapValue(all.OrderBy(entry => HashOrder.Bucket(entry.Key, all.Count)));
        var draft = $"{path.Path}.tmp";
        File.WriteAllText(draft, JsonText.Write(ordered, pretty: true));
        File.Move(draft, path.Path, overwrite: true);
    }
}
