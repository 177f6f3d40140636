using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Evaluation;
using Sluice.Interpreter.Values;
using Sluice.Syntax;

namespace Sluice.Interpreter.Classes;

/// <summary>A class, interface, trait or enum that a script defines.</summary>
internal sealed class UserClass : ScriptClass
{
    private readonly Declaration declaration;
    private readonly Dictionary<string, FunctionDeclaration[]> methods;
    private Dictionary<string, Variable>? staticFields;
    private List<UserClass>? lineage;
    private List<object?>? constants;

    public UserClass(Declaration declaration, ScriptNamespace names, UserClass? outer)
        : base(declaration is ClassDeclaration type ? type.Name : ((EnumDeclaration)declaration).Name)
    {
        this.declaration = declaration;
        Names = names;
        Outer = outer;
        Annotations = new((declaration as ClassDeclaration)?.Annotations ?? []);
        Members = (declaration as ClassDeclaration)?.Members ?? ((EnumDeclaration)declaration).Members;
        methods = Members.Methods.GroupBy(method => method.Name).ToDictionary(group => group.Key, group => group.ToArray());
        NestedClasses = [.. Members.NestedTypes.Where(nested => nested is ClassDeclaration or EnumDeclaration)
            .Select(nested => new UserClass(nested, names, this))];
        Companion = new MethodOwner(this, instance: null) { IsSeenFromOutside = true };
        if (declaration is EnumDeclaration)
        {
            Enums.AddStatics(Statics);
        }
    }

    public ScriptNamespace Names { get; }

    public UserClass? Outer { get; }

    public ClassAnnotations Annotations { get; }

    public ClassMembers Members { get; }

    public IReadOnlyList<UserClass> NestedClasses { get; }

    public ScriptClass? Base => declaration is ClassDeclaration { BaseType: { } type } ? Names.RequireClass(type.Name) : null;

    public IEnumerable<string> MemberNames =>
        Lineage.SelectMany(type => type.methods.Keys.Concat(type.Members.Fields.Select(member => member.Name)));

    /// <summary>This class, then its traits and base classes, in the order in which their members are looked for.</summary>
    public IReadOnlyList<UserClass> Lineage => lineage ??= FindLineage();

    public override IReadOnlyList<object?>? Constants
    {
        get
        {
            Initialize();
            return constants;
        }
    }

    private IReadOnlyList<TypeName> Interfaces => (declaration as ClassDeclaration)?.Interfaces ?? [];

    private bool HasOnlyEmptyMethods => Members.Methods.Count > 0 && Members.Methods.All(method => method.Body.Count == 0);

    public override bool IsInstance(object? value) => value is UserObject instance && instance.Type.Lineage.Contains(this);

    public Variable? FindStaticField(string name) =>
        Lineage.Select(type => type.Initialize().GetValueOrDefault(name)).FirstOrDefault(field => field is not null);

    /// <summary>Calls a method of the nearest class that has one for these arguments, passing over the first few.</summary>
    public bool TryInvoke(UserObject? instance, Call call, out object? result, int skipped = 0)
    {
        foreach (var type in Lineage.Skip(skipped))
        {
            if (type.methods.TryGetValue(call.Name, out var overloads)
                && Parameters.Choose(overloads, call.Arguments, type.Names) is { } method && (method.IsStatic || instance is not null))
            {
                result = ScriptFunction.Run(method, call.Arguments, type.ScopeFor(method.IsStatic ? null : instance));
                return true;
            }
        }

        result = null;
        return false;
    }

    public Scope ScopeFor(UserObject? instance) => Names.CreateScope(new MethodOwner(this, instance));

    public Variable CreateField(FieldDeclaration field, Scope scope)
    {
        var value = field.Initializer is null ? Casts.DefaultOf(field.Type) : scope.Evaluate(field.Initializer);
        return new Variable(field.Name, Casts.Assign(value, field.Type, Names), null) { Type = field.Type };
    }

    internal override object? Construct(Call call) => declaration is EnumDeclaration
        ? base.Construct(call)
        : Construction.Run(this, new UserObject(this), call);

    internal override object? Convert(ScriptRuntime runtime, object value) => value switch
    {
        string or GString when declaration is EnumDeclaration => runtime.CallMethod(this, "valueOf", value),
        MapValue => Construct(new Call(runtime, Name, [value])),
        IReadOnlyList<object?> arguments => Construct(new Call(runtime, Name, [.. arguments])),
        _ => null,
    };

    // As in Java, a class's static fields and constants are made when it is first used.
    private Dictionary<string, Variable> Initialize()
    {
        if (staticFields is not null)
        {
            return staticFields;
        }

        staticFields = [];
        var scope = ScopeFor(null);
        if (declaration is EnumDeclaration enumeration)
        {
            constants = [];
            foreach (var constant in enumeration.Constants)
            {
                var call = new Call(Names.Runtime, Name, scope.EvaluateArguments(constant.Arguments), constant);
                constants.Add(Construction.Run(this, new EnumObject(this, constant.Name, constants.Count), call));
                staticFields[constant.Name] = new Variable(constant.Name, constants[^1], null);
            }
        }

        foreach (var field in Members.Fields.Where(field => field.IsStatic))
        {
            staticFields[field.Name] = CreateField(field, scope);
        }

        scope.Execute(Members.StaticInitializers);
        return staticFields;
    }

    private List<UserClass> FindLineage()
    {
        // A class that extends itself ends here as an error.
        StackGuard.Check();
        var parents = Interfaces.Reverse().Select(type => Names.FindClass(type.Name)).Append(Base).OfType<UserClass>();

        // An interface's methods have no bodies, so they come after those of every class.
        var inherited = parents.SelectMany(parent => parent.Lineage).Distinct();
        return [this, .. inherited.OrderBy(parent => parent.HasOnlyEmptyMethods)];
    }
}
