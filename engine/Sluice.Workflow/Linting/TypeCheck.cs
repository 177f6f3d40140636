using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Syntax;

namespace Sluice.Workflow.Linting;

/// <summary>Checks values against declared types. It infers little, and says nothing where it does not know.</summary>
internal sealed class TypeCheck(ScriptOutline script, Vocabulary vocabulary, List<Finding> findings)
{
    private const int DeepestRecord = 4;

    // Each link of a chain asks for the type of all before it.
    private readonly Dictionary<Expression, StaticType?> inferred = new(ReferenceEqualityComparer.Instance);

    /// <summary>The type that this script means by a name, which is reported if there is none.</summary>
    public StaticType? Resolve(TypeName? type)
    {
        var unknown = type?.DescendantsAndSelf().OfType<TypeName>().Where(part => !vocabulary.HasClass(part.Name)) ?? [];
        findings.AddRange(unknown
            .Select(part => Finding.Warning(part, $"there is no type {part.Name}{Spelling.Suggest(part.Name, vocabulary.OwnNames)}")));
        return Resolve(type, script, depth: 0);
    }

    /// <summary>Checks a declared name against its value, and returns its type.</summary>
    public StaticType? Declare(TypeName? type, Expression? value, Surroundings place)
    {
        // Groovy converts what is assigned to a type written before the name, as in 'String size = 1'.
        var declared = Resolve(type);
        if (value is not null && type is not null && IsAnnotation(type))
        {
            Require(declared, TypeOf(value, place), value);
        }

        return declared;
    }

    public void CheckValue(TypeName? type, ScriptOutline home, Expression value, Surroundings place) =>
        Require(Resolve(type, home, depth: 0), TypeOf(value, place), value);

    /// <summary>Checks what a process or workflow is given for an input. A channel stands for its items.</summary>
    public void CheckInput(Statement input, ScriptOutline home, Expression argument, Surroundings place)
    {
        var declared = input switch
        {
            TypedName typed => Resolve(typed.Type, home, depth: 0),
            DestructuredInput { IsRecord: true } record => RecordOf("the input", record.Components, home, depth: 0),
            _ => null,
        };
        Require(ItemOf(declared), ItemOf(TypeOf(argument, place)), argument);
    }

    public void CheckField(PropertyExpression property, Surroundings place)
    {
        if (TypeOf(property.Target, place) is { Fields: { } fields } record && !fields.ContainsKey(property.Name))
        {
            findings.Add(
                Finding.Error(property, $"{record.Name} has no field `{property.Name}`{Spelling.Suggest(property.Name, fields.Keys)}"));
        }
    }

    /// <summary>The type of what an operator or a collection's method passes to its closure.</summary>
    public StaticType? ItemGivenBy(MethodCall call, Surroundings place) =>
        call.Name is "map" or "flatMap" or "filter" or "view" or "subscribe" or "each" or "collect" or "findAll"
            ? TypeOf(call.Target, place)?.Item
            : null;

    private static bool IsAnnotation(TypeName type) => type.Span.Source.Text.AsSpan(0, type.Span.Start).TrimEnd() is [.., ':'];

    private static StaticType? ItemOf(StaticType? type) => type is { IsDataflow: true } ? type.Item : type;

    private static StaticType? Resolve(TypeName? type, ScriptOutline home, int depth)
    {
        if (type is not { ArrayRank: 0 } || depth > DeepestRecord)
        {
            return null;
        }

        var resolved = home.Definitions.GetValueOrDefault(type.Name) is { First: RecordDeclaration record } definition
            ? RecordOf(type.Name, record.Fields, definition.Home, depth)
            : new StaticType(type.Name) { Item = type.Arguments is [var item] ? Resolve(item, home, depth + 1) : null };
        return resolved with { IsNullable = type.IsNullable };
    }

    private static StaticType RecordOf(string name, IEnumerable<TypedName> fields, ScriptOutline home, int depth)
    {
        StackGuard.Check();
        return new(name)
        {
            Fields = fields.DistinctBy(field => field.Name)
                .ToDictionary(field => field.Name, field => Resolve(field.Type, home, depth + 1)),
        };
    }

    private void Require(StaticType? declared, StaticType? actual, Expression value)
    {
        if (declared?.Refuses(actual) is { } reason)
        {
            findings.Add(Finding.Error(value, reason));
        }
    }

    private StaticType? TypeOf(Expression expression, Surroundings place) =>
        inferred.TryGetValue(expression, out var known) ? known : inferred[expression] = Infer(expression, place);

    private StaticType? Infer(Expression expression, Surroundings place) => expression switch
    {
        LiteralExpression { Value: string } or InterpolatedString => new("String"),
        LiteralExpression { Value: bool } => new("Boolean"),
        LiteralExpression { Value: int or long } => new("Integer"),
        DecimalExpression => new("Float"),
        ListExpression list => new("List") { Item = list.Items is [var first, ..] ? TypeOf(first, place) : null },
        NameExpression name => place.Variables.GetValueOrDefault(name.Name),
        CastExpression cast => Resolve(cast.Type, script, depth: 0),
        PropertyExpression { Navigation: not Navigation.Spread } member =>
            TypeOf(member.Target, place)?.Fields?.GetValueOrDefault(member.Name),
        FunctionCall { Name: "record", Arguments.Positional: [] } call => RecordOf(call.Arguments.Named, place),
        FunctionCall call when script.Definitions.GetValueOrDefault(call.Name) is { Declarations: [FunctionDeclaration function] } called =>
            Resolve(function.ReturnType, called.Home, depth: 0),
        MethodCall { Name: "of" or "value", Target: NameExpression { Name: "channel" or "Channel" } } factory =>
            new("Channel") { Item = factory.Arguments.Positional is [var first, ..] ? TypeOf(first, place) : null },
        MethodCall { Name: "filter" or "view" or "unique" or "take" } call =>
            TypeOf(call.Target, place) is { IsDataflow: true } source ? source : null,
        _ => null,
    };

    private StaticType? RecordOf(IReadOnlyList<MapEntry> entries, Surroundings place)
    {
        var fields = new Dictionary<string, StaticType?>();
        foreach (var entry in entries)
        {
            if (entry.Key is not LiteralExpression { Value: string name })
            {
                return null;
            }

            fields[name] = TypeOf(entry.Value, place);
        }

        return new StaticType("the record") { Fields = fields };
    }
}
