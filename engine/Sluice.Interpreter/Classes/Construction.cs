using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Evaluation;
using Sluice.Interpreter.Values;
using Sluice.Syntax;

namespace Sluice.Interpreter.Classes;

/// <summary>Builds an object of a script's class: the base class's part, the fields, then the constructor's body.</summary>
internal static class Construction
{
    public static UserObject Run(UserClass type, UserObject instance, Call call)
    {
        StackGuard.Check();
        type.Annotations.WarnOnceOfIgnoredOptions(call.Runtime.Host);
        var constructors = type.Members.Constructors;
        if (constructors.Count > 0 && Parameters.Choose(constructors, call.Arguments, type.Names) is { } constructor)
        {
            RunDeclared(type, instance, constructor, call);
        }
        else if (constructors.Count == 0 && type.Annotations.Has("InheritConstructors"))
        {
            Prepare(type, instance, call);
        }
        else if (call.Arguments is [MapValue properties])
        {
            Run(type, instance, call with { Arguments = [] });
            Assign(instance, properties.Select(property => (Printing.ToText(property.Key), property.Value)), call.Runtime);
        }
        else if (constructors.Count == 0 && call.Count <= PositionalFields(type).Count)
        {
            Prepare(type, instance, call with { Arguments = [] });
            Assign(instance, PositionalFields(type).Zip(call.Arguments), call.Runtime);
        }
        else
        {
            var given = string.Join(", ", call.Arguments.Select(TypeNames.Of));
            throw new ScriptException("GroovyRuntimeException", $"No constructor of {type.Name} takes ({given})");
        }

        return instance;
    }

    private static void RunDeclared(UserClass type, UserObject instance, FunctionDeclaration constructor, Call call)
    {
        var scope = type.ScopeFor(instance);
        Parameters.Bind(constructor.Parameters, call.Arguments, scope);
        var chained = constructor.Body is [ExpressionStatement { Expression: FunctionCall { Name: "this" or "super" } first }, ..]
            ? first
            : null;
        var chainedCall = call with { Arguments = chained is null ? [] : scope.EvaluateArguments(chained.Arguments) };
        if (chained?.Name == "this")
        {
            Run(type, instance, chainedCall);
        }
        else
        {
            Prepare(type, instance, chainedCall);
        }

        Statements.ExecuteBody([.. constructor.Body.Skip(chained is null ? 0 : 1)], scope);
    }

    private static void Prepare(UserClass type, UserObject instance, Call baseCall)
    {
        if (type.Base is UserClass parent)
        {
            Run(parent, instance, baseCall);
        }
        else if (type.Base is { Name: not "Object" } library)
        {
            instance.Extend(library.Construct(baseCall));
        }

        var inherited = (type.Base as UserClass)?.Lineage ?? [];
        foreach (var part in type.Lineage.Except(inherited).Reverse())
        {
            foreach (var field in part.Members.Fields.Where(field => !field.IsStatic))
            {
                instance.Fields[field.Name] = part.CreateField(field, part.ScopeFor(instance));
            }
        }
    }

    private static List<string> PositionalFields(UserClass type)
    {
        if (!type.Annotations.Implies(ClassAnnotations.Constructor))
        {
            return [];
        }

        var owners = type.Annotations.TakesInheritedFields ? type.Lineage.Reverse() : [type];
        var fields = owners.SelectMany(owner => owner.Members.Fields).Where(field => !field.IsStatic).Select(field => field.Name);
        return [.. type.Annotations.FieldsOf(ClassAnnotations.Constructor, fields)];
    }

    private static void Assign(UserObject instance, IEnumerable<(string Name, object? Value)> properties, ScriptRuntime runtime)
    {
        foreach (var (name, value) in properties)
        {
            // What the caller does to a collection later must not show in an immutable object.
            var isCopied = (value is MapValue or SetValue or List<object?>) && instance.Type.Annotations.Has("Immutable");
            runtime.SetProperty(instance, name, isCopied ? runtime.CallMethod(value, "clone") : value);
        }
    }
}
