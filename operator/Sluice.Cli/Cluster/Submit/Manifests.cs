using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>Prints a submission as what <c>kubectl apply</c> takes. A local project travels with it, inline or as a ConfigMap.</summary>
internal static class Manifests
{
    // kubectl apply keeps a copy of the whole object in an annotation, and those may hold 256 KiB.
    private const int LargestProject = 200 << 10;

    public static void Print(
        Session session, WorkflowRun run, LocalProject? project, IReadOnlyCollection<Upload> inputs, DisplayFormat format)
    {
        var objects = (project is null ? [run] : Embed(run, project.Read()))
            .ConvertAll(item => JsonNode.Parse(KubernetesJson.Serialize(item))!);
        if (format == DisplayFormat.Name)
        {
            session.Screen.Write(run.Name());
        }
        else if (format == DisplayFormat.Json)
        {
            session.Screen.TryWriteData(
                objects is [var only]
                    ? only
                    : new JsonObject { ["apiVersion"] = "v1", ["kind"] = "List", ["items"] = new JsonArray([.. objects]) },
                format);
        }
        else
        {
            var documents = objects.Select(item => Yaml.Of(JsonSerializer.Serialize(item, RunApi.Json)));
            session.Invocation.Output.Write(string.Join("---\n", documents));
        }

        session.Screen.Remark(inputs.Count == 0
            ? null
            : $"Not uploaded: {Uploads.Summary(inputs)}. Put them in a bucket and name them there, or submit without --dry-run.");
    }

    private static List<object> Embed(WorkflowRun run, List<ProjectFile> project)
    {
        if (project.Sum(file => file.File.Length) is > LargestProject and var size)
        {
            throw new CommandException(
                $"The pipeline's files take {Wording.Size(size)}, and a manifest holds {Wording.Size(LargestProject)}. "
                + "Name its Git URL, or submit without --dry-run.");
        }

        var files = project.Select((file, index) => (
            Key: IsKey(file.Name) ? file.Name : $"{index}.{string.Concat(Path.GetFileName(file.Name).Where(IsKeyLetter).Take(100))}",
            file.Name,
            Content: file.File.Length == 0 ? [] : File.ReadAllBytes(file.File.FullName))).ToList();
        var kinds = files.ToLookup(file => Utf8.IsValid(file.Content));
        if (files is [{ Content.Length: > 0 } script] && kinds.Contains(true) && script.Name == (run.Spec.MainScript ?? "main.nf"))
        {
            return [With(run, new() { Inline = Encoding.UTF8.GetString(script.Content) })];
        }

        var configMap = new V1ConfigMap
        {
            Metadata = new() { Name = $"{run.Name()}-pipeline", NamespaceProperty = run.Namespace() },
            Data = kinds[true].ToDictionary(file => file.Key, file => Encoding.UTF8.GetString(file.Content)),
            BinaryData = kinds.Contains(false) ? kinds[false].ToDictionary(file => file.Key, file => file.Content) : null,
        }.Initialize();
        var items = files.Where(file => file.Key != file.Name)
            .Select(file => new ConfigMapItem { Key = file.Key, Path = file.Name }).ToList();
        return [configMap, With(run, new() { ConfigMap = new() { Name = configMap.Name(), Items = items.Count == 0 ? null : items } })];
    }

    private static WorkflowRun With(WorkflowRun run, PipelineSource source) => run with { Spec = run.Spec with { Source = source } };

    // The keys that stand for other paths start with a digit.
    private static bool IsKey(string name) => char.IsAsciiLetter(name[0]) && name.All(IsKeyLetter);

    private static bool IsKeyLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.';
}
