using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Evaluation;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Classes;

/// <summary>An instance of a class that a script defines.</summary>
internal class UserObject : IScriptObject, IOrdered
{
    private readonly MethodOwner members;

    public UserObject(UserClass type)
    {
        Type = type;
        members = new MethodOwner(type, this) { IsSeenFromOutside = true };
    }

    public UserClass Type { get; }

    public OrderedDictionary<string, Variable> Fields { get; } = [];

    public string TypeName => Type.Name;

    /// <summary>The part that belongs to a base class from the library, such as an exception or a map.</summary>
    public object? Underlying { get; private set; }

    public bool IsTrue => !TryCall("asBoolean", [], out var result) || Truth.Of(result);

    public IEnumerable<string> MemberNames => Type.MemberNames;

    /// <summary>The fields by name, as JSON and <c>properties</c> show them.</summary>
    public MapValue Properties => new(Fields.Select(member => new KeyValuePair<object?, object?>(member.Key, member.Value.Value)));

    private bool HasValueEquality => Type.Annotations.Implies(ClassAnnotations.ValueEquality);

    private IEnumerable<string> InheritedFields =>
        Type.Lineage.Skip(1).SelectMany(type => type.Members.Fields).Select(member => member.Name).Intersect(Fields.Keys);

    private MapValue Compared => new(Type.Annotations.FieldsOf(ClassAnnotations.ValueEquality, Fields.Keys)
        .Union(Type.Annotations.ComparesInheritedFields ? InheritedFields : [])
        .Select(name => new KeyValuePair<object?, object?>(name, Fields[name].Value)));

    public void Extend(object? part) => Underlying = part is ScriptException thrown
        ? new ScriptException(thrown.ClassName, thrown.Detail, thrown.InnerException) { Instance = this }
        : part;

    public virtual bool TryGetProperty(string name, out object? value) => members.TryGetProperty(name, out value);

    public bool TrySetProperty(string name, object? value) => members.TrySetProperty(name, value);

    public virtual bool TryInvoke(Call call, out object? result) => members.TryInvoke(call, out result);

    public virtual int? CompareWith(object other) =>
        TryCall("compareTo", [other], out var order) ? Math.Sign(Conversions.ToInt(order)) : null;

    public override bool Equals(object? obj) => TryCall("equals", [obj], out var result)
        ? Truth.Of(result)
        : this == obj
            || (HasValueEquality && obj is UserObject other && other.Type == Type && Equality.AreEqual(Compared, other.Compared));

    public override int GetHashCode() => TryCall("hashCode", [], out var hash) ? Conversions.ToInt(hash)
        : HasValueEquality ? Equality.Hash(Compared)
        : Equality.Hash(TypeName);

    public string ToText() => ToString();

    public override string ToString() => TryCall("toString", [], out var text) ? Printing.ToText(text) : DefaultText();

    // Java would show an address, which would differ in each run; the fields say more and stay the same.
    public virtual string DefaultText()
    {
        StackGuard.Check();
        return Underlying switch
        {
            ScriptException { Detail: var detail } => detail is null ? TypeName : $"{TypeName}: {detail}",
            null => $"{TypeName}({string.Join(", ", Properties.Values.Select(Printing.ToText))})",
            var part => Printing.ToText(part),
        };
    }

    private bool TryCall(string name, object?[] arguments, out object? result) =>
        Type.TryInvoke(this, new Call(Type.Names.Runtime, name, arguments), out result);
}
