using Sluice.Interpreter;
using Sluice.Syntax;

namespace Sluice.Workflow.Scripts;

/// <summary>
/// Knows which declarations the names in one file stand for, so that a task's key can cover the code that its script calls.
/// </summary>
/// <param name="library">The index of <c>lib/</c>, whose classes every file sees.</param>
internal sealed class SourceIndex(SourceIndex? library)
{
    private readonly Dictionary<string, List<(Declaration Declaration, SourceIndex Home)>> declarations = [];

    public void Add(Declaration declaration)
    {
        var name = declaration switch
        {
            FunctionDeclaration function => function.Name,
            ClassDeclaration type => type.Name,
            EnumDeclaration type => type.Name,
            _ => null,
        };
        if (name is not null)
        {
            declarations[name] = [.. declarations.GetValueOrDefault(name, []), (declaration, this)];
        }
    }

    public void Include(string alias, SourceIndex other, string name) =>
        declarations[alias] = other.declarations.GetValueOrDefault(name, []);

    /// <summary>Every function and class that the code names, and those that they name in turn.</summary>
    public IReadOnlyList<Declaration> UsedBy(IEnumerable<Node> code)
    {
        var used = new List<Declaration>();
        foreach (var node in code)
        {
            Collect(node, used);
        }

        return used;
    }

    public string TextUsedBy(IEnumerable<Node> code) => string.Join('\n', UsedBy(code).Select(declaration => declaration.Span.Text));

    private void Collect(Node code, List<Declaration> used)
    {
        StackGuard.Check();
        foreach (var (declaration, home) in code.DescendantsAndSelf().Select(NameOf).OfType<string>().SelectMany(Find))
        {
            if (!used.Contains(declaration, ReferenceEqualityComparer.Instance))
            {
                used.Add(declaration);
                home.Collect(declaration, used);
            }
        }
    }

    private List<(Declaration, SourceIndex)> Find(string name) => declarations.GetValueOrDefault(name) ?? library?.Find(name) ?? [];

    private static string? NameOf(Node node) => node switch
    {
        FunctionCall call => call.Name,
        MethodPointer pointer => pointer.Name,
        NameExpression name => name.Name,
        PropertyExpression { Name: [>= 'A' and <= 'Z', ..] } qualified => qualified.Name,
        TypeName type => type.Name[(type.Name.LastIndexOf('.') + 1)..],
        _ => null,
    };
}
