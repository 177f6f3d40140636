using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary>The methods of a class itself.</summary>
internal static class ClassMethods
{
    public static MethodTable<ScriptClass> Table { get; } = new MethodTable<ScriptClass>()
        .Add("getName", 0, (type, _) => type.QualifiedName)
        .Alias("getName", "getCanonicalName", "getTypeName")
        .Add("getSimpleName", 0, (type, _) => type.Name)
        .Add("isInstance", 1, (type, call) => type.IsInstance(call[0]))
        .Add("isCase", 1, (type, call) => type.IsInstance(call[0]) || type.Equals(call[0]) || (type.Name == "String" && call[0] is GString))
        .Add("isArray", 0, (type, _) => type.Name.EndsWith("[]", StringComparison.Ordinal))
        .Add("isEnum", 0, (type, _) => type.Constants is not null)
        .Add("newInstance", 0, MethodTable.Many, (type, call) => type.Construct(call))
        .AddProperty("class", (type, _) => type);
}
