using System.Runtime.CompilerServices;
using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter.Values;

/// <summary>An interpolated string. <see cref="Strings"/> has one more item than <see cref="Values"/>, and the two alternate.</summary>
public sealed class GString
{
    private readonly string? text;

    public GString(IReadOnlyList<string> strings, IReadOnlyList<object?> values)
    {
        Strings = strings;
        Values = values;

        // Only a closure is read anew each time; any other value is printed as it is now.
        text = values.Any(value => value is Closure) ? null : Render();
    }

    public IReadOnlyList<string> Strings { get; }

    public IReadOnlyList<object?> Values { get; }

    public override string ToString() => text ?? Render();

    private string Render()
    {
        var result = new DefaultInterpolatedStringHandler(0, 0);
        result.AppendLiteral(Strings[0]);
        for (var index = 0; index < Values.Count; index++)
        {
            var value = Values[index] is Closure lazy ? lazy.Call() : Values[index];
            var part = Printing.ToText(value);
            Sizes.RequireString((long)result.Text.Length + part.Length);
            result.AppendLiteral(part);
            result.AppendLiteral(Strings[index + 1]);
        }

        return result.ToStringAndClear();
    }
}
