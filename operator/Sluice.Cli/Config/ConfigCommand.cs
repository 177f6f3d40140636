using System.CommandLine;
using Sluice.Cli.CommandLine;
using Sluice.Cli.Projects;
using Sluice.Cli.Secrets;
using Sluice.Workflow.Config;

namespace Sluice.Cli.Config;

internal sealed class ConfigCommand : Verb
{
    private readonly Option<string> profiles;
    private readonly Option<bool> allProfiles;
    private readonly Option<string> revision;
    private readonly Option<string> option;
    private readonly Option<string> format;
    private readonly Option<bool> flat;
    private readonly Option<bool> properties;
    private readonly Option<bool> sort;
    private readonly Option<bool> origins;
    private readonly Option<string> paramsFile;
    private PipelineArguments free = new([], [], []);

    public ConfigCommand()
    {
        TakeOperands("project", "A folder, a script, or a Git project; the current folder by default", least: 0, most: 1);
        profiles = Value<string>("names", "Apply these profiles, separated by commas", "-profile");
        allProfiles = Flag("Show every profile and apply none", "-a", "-show-profiles");
        revision = Value<string>("revision", "The branch, tag or commit of a Git project", "-r", "-revision");
        option = Value<string>("option", "Print only the value of this option", "-value");
        format = Value<string>("format", "canonical (default), flat, properties, json or yaml", "-o", "-output");
        format.AcceptOnlyFromAmong("canonical", "flat", "properties", "json", "yaml");
        flat = Flag("The same as -o flat", "-flat");
        properties = Flag("The same as -o properties", "-properties");
        sort = Flag("Sort the options by name", "-sort");
        origins = Flag("Say for each option which file, line, profile or flag set it; with -o json or yaml, as data", "-origins");
        paramsFile = Value<string>("file", "Read parameters from JSON or YAML; --name value sets one", "-params-file");
    }

    protected override IReadOnlyList<string> Prepare(Invocation invocation)
    {
        free = PipelineArguments.Extract(invocation.Arguments);
        return free.Rest;
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        AllowOneOf(profiles, allProfiles);
        AllowOneOf(option, format, flat, properties);
        AllowOneOf(origins, option);
        var project = await new ProjectLocator(invocation).LocateAsync(Operands is [var name] ? name : ".", Given(revision));
        var config = invocation.ReadConfig(invocation.ConfigSourcesOf(project.Directory) with
        {
            Profiles = Given(profiles)?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [],
            KeepsAllProfiles = Given(allProfiles),
            ParamsFile = Given(paramsFile) is { } file ? invocation.Resolve(file) : null,
            CommandLineParams = free.Params,
            Overrides = free.Overrides,

            // What is printed gets pasted into bug reports.
            Secrets = new SecretStore(invocation).Read().Keys.ToDictionary(secret => secret, secret => $"secrets.{secret}"),
        });
        await invocation.Output.WriteAsync(Render(config, invocation));
        return 0;
    }

    private string Render(ResolvedConfig config, Invocation invocation)
    {
        var printer = new ConfigPrinter(config.Root, Given(sort), originsFrom: Given(origins) ? invocation.LaunchDirectory : null);
        if (Given(option) is { } name)
        {
            return printer.ValueOf(name) ?? throw new CommandException($"The config does not set the option '{name}'.");
        }

        return Given(format) switch
        {
            "json" => printer.ToJson(),
            "yaml" => printer.ToYaml(),
            var chosen when chosen == "properties" || Given(properties) => printer.ToProperties(),
            var chosen when chosen == "flat" || Given(flat) || Given(origins) => printer.ToFlat(),
            _ => printer.ToBlocks(),
        };
    }
}
