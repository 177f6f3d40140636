using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Running;
using Sluice.Workflow.Scripts;
using Sluice.Workflow.Tasks;
using Sluice.Workflow.Wiring;

namespace Sluice.Workflow.Publishing;

/// <summary>Pairs the entry workflow's <c>publish</c> section with the script's <c>output</c> block.</summary>
internal sealed class WorkflowOutputs
{
    private readonly Run run;
    private readonly List<WorkflowOutput> outputs = [];

    public WorkflowOutputs(Run run, ScriptModule main, WorkflowBody body, IReadOnlyList<Statement> section)
    {
        this.run = run;
        var declared = (main.OutputBlock?.Outputs ?? []).ToList();
        foreach (var line in section)
        {
            var (name, value) = body.EvaluateOutput(line);
            var suggestion = Spelling.Suggest(name ?? "", declared.Select(output => output.Name));
            var declaration = declared.Find(output => output.Name == name)
                ?? throw Positions.Error(line, $"`{name}` is published, but the `output` block does not declare it{suggestion}");
            declared.Remove(declaration);
            outputs.Add(Positions.At(declaration, () => new WorkflowOutput(run, declaration, main.Scope, body.ToChannel(value, line))));
        }

        if (declared is [var unassigned, ..])
        {
            throw Positions.Error(
                unassigned, $"The output `{unassigned.Name}` is declared, but the workflow's `publish` section does not assign it.");
        }
    }

    /// <summary>Prints what was published.</summary>
    public void Summarize()
    {
        var values = new MapValue();
        outputs.FindAll(output => output.IsEnabled).ForEach(output => values[output.Name] = output.Summary);
        if (values.Count > 0 && run.Request.OutputFormat != OutputFormat.None)
        {
            var text = run.Request.OutputFormat == OutputFormat.Json
                ? JsonText.Write(FileValues.WithAddresses(values, run.Files), pretty: true) + "\n"
                : OutputListing.Text(values, run.Config.OutputDirectory, run.Files);
            run.Host.Write(OutputKind.StandardOutput, text);
        }
    }
}
