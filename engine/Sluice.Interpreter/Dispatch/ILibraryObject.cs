namespace Sluice.Interpreter.Dispatch;

/// <summary>An instance of one of the Java classes that the library provides.</summary>
internal interface ILibraryObject
{
    /// <summary>The qualified name of the Java class.</summary>
    string ClassName { get; }

    MethodTable Methods { get; }
}
