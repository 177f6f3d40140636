using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Files;

namespace Sluice.Interpreter.Library.Data;

/// <summary><c>JsonSlurper</c> or <c>YamlSlurper</c>.</summary>
internal sealed class Slurper(string className, Func<string, object?> parse) : ILibraryObject
{
    private static readonly MethodTable<Slurper> Table = new MethodTable<Slurper>()
        .Add("parseText", 1, (slurper, call) => slurper.Parse(call.Text(0)))
        .Add("parse", 1, 2, (slurper, call) => slurper.Parse(Reading.TextOf(call)))
        .Add("setType", 1, (slurper, _) => slurper);

    public string ClassName => className;

    public MethodTable Methods => Table;

    private Func<string, object?> Parse => parse;

    public static ScriptClass Class(string name, Func<string, object?> parse) => new(name) { Constructor = _ => new Slurper(name, parse) };
}
