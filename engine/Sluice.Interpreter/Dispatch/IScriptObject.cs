using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Dispatch;

/// <summary>
/// An object that answers for its own members: a channel, <c>params</c>, or the owner of a scope. Operators arrive as
/// Groovy's methods (<c>plus</c>, <c>or</c>, <c>leftShift</c>, <c>getAt</c>, <c>call</c>).
/// </summary>
public interface IScriptObject
{
    /// <summary>The name for messages and for <c>instanceof</c>.</summary>
    string TypeName { get; }

    /// <summary>
    /// The value that stands in for this object wherever it has no answer of its own: the library's methods, equality,
    /// order, truth, iteration and printing.
    /// </summary>
    object? Underlying => null;

    bool IsTrue => Underlying is not { } value || Truth.Of(Conversions.Unwrap(value));

    /// <summary>The names to suggest in place of a misspelt one.</summary>
    IEnumerable<string> MemberNames => [];

    bool TryGetProperty(string name, out object? value)
    {
        value = null;
        return false;
    }

    bool TrySetProperty(string name, object? value) => false;

    bool TryInvoke(Call call, out object? result)
    {
        result = null;
        return false;
    }

    string ToText()
    {
        if (Underlying is { } value)
        {
            return Printing.ToText(value);
        }

        // A type that does not override ToString gives its .NET name, which means nothing to a script.
        return ToString() is { } text && text != GetType().FullName ? text : TypeName;
    }
}
