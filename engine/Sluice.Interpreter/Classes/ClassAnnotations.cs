using Sluice.Interpreter.Hosting;
using Sluice.Syntax;

namespace Sluice.Interpreter.Classes;

/// <summary>What a class's annotations say about the members that Groovy would write for it.</summary>
internal sealed class ClassAnnotations(IReadOnlyList<Annotation> annotations)
{
    public const string Constructor = "TupleConstructor";
    public const string ValueEquality = "EqualsAndHashCode";

    /// <summary>Each of these stands for both of the above, and hands its options on to them.</summary>
    private static readonly string[] Bundles = ["Canonical", "Immutable"];

    /// <summary>Options that ask for what is done anyway, or for nothing that a pipeline can see.</summary>
    private static readonly string[] NeedlessOptions =
    [
        "allNames", "allProperties", "cache", "callSuper", "includeFields", "includePackage", "knownImmutableClasses", "knownImmutables",
        "useCanEqual",
    ];

    private static readonly string[] FieldOptions = ["excludes", "includes", "includeSuperFields", "includeSuperProperties"];

    private bool hasWarned;

    public bool TakesInheritedFields => OptionOf(Constructor, "includeSuperProperties") is LiteralExpression { Value: true }
        || OptionOf(Constructor, "includeSuperFields") is LiteralExpression { Value: true };

    public bool ComparesInheritedFields => OptionOf(ValueEquality, "callSuper") is LiteralExpression { Value: true };

    public bool Has(string name) => annotations.Any(annotation => NameOf(annotation) == name);

    /// <summary>Whether the class has an annotation, by itself or in a bundle.</summary>
    public bool Implies(string name) => Has(name) || Bundles.Any(Has);

    /// <summary>The fields that are left by an annotation's <c>includes</c> or <c>excludes</c>.</summary>
    public IEnumerable<string> FieldsOf(string name, IEnumerable<string> fields) =>
        OptionOf(name, "includes") is { } included ? NamesIn(included).Intersect(fields)
        : OptionOf(name, "excludes") is { } excluded ? fields.Except(NamesIn(excluded))
        : fields;

    public void WarnOnceOfIgnoredOptions(IHost host)
    {
        if (hasWarned)
        {
            return;
        }

        hasWarned = true;
        foreach (var annotation in annotations)
        {
            var name = NameOf(annotation);
            foreach (var option in annotation.Arguments.Where(option => IsIgnored(name, KeyOf(option))))
            {
                host.Write(OutputKind.Warning, $"{option.Span}: the option {KeyOf(option)} of @{name} is not supported and has no effect");
            }
        }
    }

    // An object's text goes into task keys, which two objects must not share, so no option of @ToString may shorten it.
    private static bool IsIgnored(string name, string option) => !NeedlessOptions.Contains(option)
        && (name == "ToString" || ((name is Constructor or ValueEquality || Bundles.Contains(name)) && !FieldOptions.Contains(option)));

    private static string NameOf(Annotation annotation) => annotation.Name[(annotation.Name.LastIndexOf('.') + 1)..];

    private static string KeyOf(MapEntry option) => (option.Key as LiteralExpression)?.Value as string ?? "";

    // The names are a list, or one string with commas.
    private static IEnumerable<string> NamesIn(Expression value) => value.DescendantsAndSelf().OfType<LiteralExpression>()
        .Select(literal => literal.Value).OfType<string>()
        .SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries));

    private Expression? OptionOf(string name, string key) => annotations.Where(annotation => NameOf(annotation) == name)
        .Concat(annotations.Where(annotation => Bundles.Contains(NameOf(annotation))))
        .SelectMany(annotation => annotation.Arguments).FirstOrDefault(option => KeyOf(option) == key)?.Value;
}
