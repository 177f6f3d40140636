using System.CommandLine;
using System.CommandLine.Help;

namespace Sluice.Cli.CommandLine;

/// <summary>A command with a fixed set of options, which it declares in its constructor and reads when it runs.</summary>
internal abstract class Verb
{
    private readonly List<Option> options = [];
    private Argument<string[]>? operands;
    private ParseResult? parsed;

    public IReadOnlyList<Option> Options => options;

    /// <summary>The words that a user types before the command's name.</summary>
    protected virtual IReadOnlyList<string> Program => ["sluice"];

    /// <summary>The words that are neither options nor their values.</summary>
    protected IReadOnlyList<string> Operands => operands is null ? [] : parsed!.GetValue(operands) ?? [];

    public async Task<int> RunAsync(string name, string summary, Invocation invocation)
    {
        var command = new Command(name, summary) { new HelpOption("-h", "-help", "--help") };
        options.ForEach(command.Add);
        if (operands is not null)
        {
            command.Add(operands);
        }

        var configuration = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        var root = Program.Reverse().Aggregate(command, (inner, word) => new Command(word) { inner });
        parsed = root.Parse([.. Program.Skip(1), name, .. Prepare(invocation)], configuration);
        if (parsed.Action is HelpAction)
        {
            return await parsed.InvokeAsync(new InvocationConfiguration { Output = invocation.Output, Error = invocation.Error });
        }

        var problem = UnknownOption(invocation) ?? parsed.Errors.Select(error => error.Message).FirstOrDefault();
        return problem is null
            ? await RunAsync(invocation)
            : throw new CommandException($"{problem} See '{string.Join(' ', Program)} help {name}'.");
    }

    protected abstract Task<int> RunAsync(Invocation invocation);

    /// <summary>The words to parse, for a command that first takes out or rewrites some.</summary>
    protected virtual IReadOnlyList<string> Prepare(Invocation invocation) => invocation.Arguments;

    protected Option<bool> Flag(string description, params string[] names) =>
        Declare(new Option<bool>(names[0], names[1..]) { Description = description, Arity = ArgumentArity.Zero });

    protected Option<T> Value<T>(string placeholder, string description, params string[] names) =>
        Declare(new Option<T>(names[0], names[1..]) { Description = description, HelpName = placeholder });

    protected Option<string> OptionalValue(string placeholder, string description, string name)
    {
        var option = Value<string>(placeholder, description, name);
        option.Arity = ArgumentArity.ZeroOrOne;
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] word }])
            {
                result.AddError($"Unknown option: {word}.");
            }
        });
        return option;
    }

    protected void TakeOperands(string placeholder, string description, int least, int most = 100_000) =>
        operands = new Argument<string[]>(placeholder)
        {
            Description = description,
            Arity = new ArgumentArity(least, most),
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };

    protected T? Given<T>(Option<T> option) => parsed!.GetValue(option);

    protected bool IsGiven(Option option) => parsed!.GetResult(option) is { Implicit: false };

    protected void AllowOneOf(params Option[] rivals)
    {
        if (rivals.Where(IsGiven).ToList() is [var first, var second, ..])
        {
            throw new CommandException($"The options {first.Name} and {second.Name} cannot be used together.");
        }
    }

    private Option<T> Declare<T>(Option<T> option)
    {
        options.Add(option);
        return option;
    }

    // The library takes an unknown option for an operand.
    private string? UnknownOption(Invocation invocation)
    {
        var words = parsed!.UnmatchedTokens
            .Concat(operands is null ? [] : parsed.GetResult(operands)?.Tokens.Select(token => token.Value) ?? []);
        var escaped = invocation.Arguments.SkipWhile(word => word != "--");
        return words.Except(escaped).FirstOrDefault(word => word is ['-', _, ..]) is { } unknown ? $"Unknown option: {unknown}." : null;
    }
}
