using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Dispatch;

/// <summary>A class as scripts see it: a name to test, cast to, construct and call static methods on.</summary>
/// <param name="qualifiedName">The name with its package, if it has one.</param>
public class ScriptClass(string qualifiedName)
{
    public string QualifiedName { get; } = qualifiedName;

    public string Name { get; } = qualifiedName[(qualifiedName.LastIndexOf('.') + 1)..];

    /// <summary>Answers <c>instanceof</c>. By default, a value is an instance if its type has this name.</summary>
    public Func<object, bool>? Test { get; init; }

    /// <summary>Answers <c>new</c>.</summary>
    public Func<Call, object?>? Constructor { get; init; }

    /// <summary>Answers <c>as</c> for a value that is not an instance; gives null for one that it cannot convert.</summary>
    public Func<ScriptRuntime, object, object?>? Conversion { get; init; }

    public MethodTable<ScriptClass> Statics { get; init; } = new();

    /// <summary>An object that answers for the static members that are in no table.</summary>
    public IScriptObject? Companion { get; init; }

    /// <summary>The constants of an enum.</summary>
    public virtual IReadOnlyList<object?>? Constants => null;

    public virtual bool IsInstance(object? value) =>
        value is not null && (Test is null ? TypeNames.Of(value) == Name : Test(value) || Test(Conversions.Unwrap(value)));

    public override bool Equals(object? obj) => obj is ScriptClass other && other.QualifiedName == QualifiedName;

    public override int GetHashCode() => Equality.Hash(QualifiedName);

    public override string ToString() => $"class {QualifiedName}";

    internal virtual object? Construct(Call call) => Constructor is null
        ? throw new ScriptException("GroovyRuntimeException", $"Cannot create a {Name} with 'new'")
        : Sizes.Checked(Constructor(call));

    internal virtual object? Convert(ScriptRuntime runtime, object value) => Sizes.Checked(Conversion?.Invoke(runtime, value));
}
