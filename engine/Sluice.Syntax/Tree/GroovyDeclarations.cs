namespace Sluice.Syntax;

/// <summary>A statement of a file's top level or of a class. Only an include, a process or a workflow may also stand in a block.</summary>
public abstract record Declaration : Statement;

/// <summary>An import. For a wildcard, <c>Name</c> is what stands before <c>.*</c>.</summary>
public sealed record ImportDeclaration(string Name, string? Alias, bool IsStatic, bool IsWildcard) : Declaration;

public sealed record PackageDeclaration(string Name) : Declaration;

/// <summary>A function, a method or a constructor. An abstract method has an empty body.</summary>
public sealed record FunctionDeclaration(
    string Name,
    IReadOnlyList<Parameter> Parameters,
    TypeName? ReturnType,
    IReadOnlyList<Statement> Body,
    bool IsStatic = false) : Declaration;

public sealed record FieldDeclaration(string Name, TypeName? Type, Expression? Initializer, bool IsStatic) : Declaration;

/// <summary>A class, an interface or a trait.</summary>
public sealed record ClassDeclaration(
    string Name,
    TypeName? BaseType,
    IReadOnlyList<TypeName> Interfaces,
    IReadOnlyList<Annotation> Annotations,
    ClassMembers Members) : Declaration;

public sealed record ClassMembers(
    IReadOnlyList<FieldDeclaration> Fields,
    IReadOnlyList<FunctionDeclaration> Constructors,
    IReadOnlyList<FunctionDeclaration> Methods,
    IReadOnlyList<BlockStatement> StaticInitializers,
    IReadOnlyList<Declaration> NestedTypes);

/// <summary><c>@Name(arguments)</c>.</summary>
public sealed record Annotation(string Name, IReadOnlyList<MapEntry> Arguments) : Node;

public sealed record EnumDeclaration(string Name, IReadOnlyList<EnumConstant> Constants, ClassMembers Members) : Declaration;

public sealed record EnumConstant(string Name, Arguments Arguments) : Node;
