using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Classes;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Evaluation;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Library;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;

namespace Sluice.Interpreter;

/// <summary>All that the scripts of one run share. It belongs to one thread at a time, which it blocks while it waits.</summary>
public sealed class ScriptRuntime
{
    private const int PatternsKept = 1000;

    private readonly Dictionary<string, object?> globals = [];
    private readonly Dictionary<(string, JavaRegexOptions), PatternValue> patterns = [];
    private readonly ScriptNamespace defaults;
    private int callDepth;

    public ScriptRuntime(IHost host, Budgets? budgets = null, CancellationToken cancellation = default)
    {
        Host = host;
        Budgets = budgets ?? new Budgets();
        Cancellation = cancellation;
        Dispatcher = new Dispatcher(this);
        defaults = CreateNamespace();
        DefineGlobal("log", new Log());
    }

    public IHost Host { get; }

    public Budgets Budgets { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The global functions that this run adds to the library's, or puts in their place.</summary>
    public MethodTable<ScriptRuntime> Functions { get; } = new();

    /// <summary>Every name that any script can call without a receiver.</summary>
    public IEnumerable<string> FunctionNames => [.. Functions.Names, .. GlobalFunctions.Table.Names, .. ObjectMethods.Table.Names];

    /// <summary>Where the assignment that is being stored stands.</summary>
    public SourceSpan? AssignmentPosition => Assignment?.Span;

    internal Node? Assignment { get; set; }

    internal Dispatcher Dispatcher { get; }

    internal ClassCatalog Classes { get; } = new();

    /// <summary>What <c>System.getProperty</c> reads. It is empty until a script first uses a property.</summary>
    internal MapValue SystemProperties { get; } = [];

    /// <summary>The methods that this run adds to every value of a type. They come before the library's.</summary>
    public MethodTable<T> Extend<T>()
        where T : notnull => Dispatcher.Extend<T>();

    public void DefineGlobal(string name, object? value) => globals[name] = value;

    public void DefineClass(ScriptClass type) => Classes.Add(type);

    /// <summary>The functions, classes and imports of one file.</summary>
    public ScriptNamespace CreateNamespace() => new(this);

    /// <summary>Defines the classes of <c>lib/*.groovy</c>, which every script of the run can then name.</summary>
    public void LoadLibrary(IEnumerable<SourceFile> files)
    {
        foreach (var file in files)
        {
            var names = CreateNamespace();
            foreach (var declaration in file.Statements.OfType<Declaration>())
            {
                names.Define(declaration, owner: null);
            }

            foreach (var type in names.DeclaredClasses)
            {
                Classes.Add(type);
            }
        }
    }

    public object? CallMethod(object? target, string name, params object?[] arguments) =>
        Dispatcher.Invoke(target, new Call(this, name, arguments));

    public object? GetProperty(object? target, string name) => Dispatcher.GetProperty(target, name);

    public void SetProperty(object? target, string name, object? value) => Dispatcher.SetProperty(target, name, value);

    /// <summary>Whether a <c>case</c> with this pattern takes the value, as <c>in</c>, <c>grep</c> and <c>filter</c> also ask.</summary>
    public bool IsCase(object? pattern, object? value) => pattern switch
    {
        null => value is null,
        Closure test => test.Test(value),
        string or GString => value is not null && pattern.ToString() == Printing.ToText(value),
        _ => Truth.Of(CallMethod(pattern, "isCase", [value])),
    };

    /// <summary>Groovy's <c>as</c>.</summary>
    public object? Coerce(object? value, string typeName) => Casts.Coerce(this, value, defaults.RequireClass(typeName));

    /// <summary>Groovy's <c>as</c>, for a type that needs no import.</summary>
    public object? Coerce(object? value, TypeName type) => defaults.Coerce(value, type);

    /// <summary>Groovy's <c>instanceof</c>, for a type that needs no import.</summary>
    public bool IsInstance(object? value, TypeName type) => defaults.IsInstance(value, type);

    /// <summary>The absolute path that a value names. Wildcards are not expanded.</summary>
    public PathValue ToPath(object? value) => Conversions.Unwrap(value) switch
    {
        PathValue { Location.IsAbsolute: true } path and not FileValue => path,
        PathValue path => new PathValue(Locate(path).Normalize()),
        null => throw new ScriptException("IllegalArgumentException", "A path cannot be null"),
        var other => new PathValue(Host.LaunchDirectory.Resolve(ExpandHome(PathValue.AddressOf(other))).Normalize()),
    };

    /// <summary>Reads a regular expression in Java's syntax.</summary>
    public PatternValue CompilePattern(string source) => CompilePattern(source, JavaRegexOptions.None);

    /// <summary>Blocks the run's thread until outside work ends. Nothing else in the interpreter blocks on a task.</summary>
    public T Wait<T>(Func<CancellationToken, Task<T>> work)
    {
        Meter.Check();
        using var pause = Meter.Waiting();
        return work(Cancellation).GetAwaiter().GetResult();
    }

    /// <inheritdoc cref="Wait{T}"/>
    public void Wait(Func<CancellationToken, Task> work)
    {
        Meter.Check();
        using var pause = Meter.Waiting();
        work(Cancellation).GetAwaiter().GetResult();
    }

    /// <summary>Opens a file that the run's thread will read.</summary>
    public Stream OpenRead(StorePath path) => Totals.CountReading(path, Wait(token => Host.Files.OpenReadAsync(path, token)));

    /// <summary>Shows what a script prints or logs.</summary>
    public void Write(OutputKind kind, string text)
    {
        Totals.CountOutput(text);
        Host.Write(kind, text);
    }

    /// <summary>Frees the compiled regular expressions, for when those so far are unlikely to be used again.</summary>
    public void ForgetPatterns() => patterns.Clear();

    internal PatternValue CompilePattern(string source, JavaRegexOptions flags)
    {
        if (!patterns.TryGetValue((source, flags), out var pattern))
        {
            if (patterns.Count == PatternsKept)
            {
                patterns.Clear();
            }

            patterns[(source, flags)] = pattern = new PatternValue(source, flags, Budgets.RegexTime);
        }

        return pattern;
    }

    internal StorePath Locate(PathValue path) => path.Location.IsAbsolute ? path.Location : Host.LaunchDirectory.Join(path.Location.Path);

    internal bool TryGetGlobal(string name, out object? value) => globals.TryGetValue(name, out value);

    internal bool TryCallFunction(Call call, out object? result) =>
        Functions.TryInvoke(this, call, out result) || GlobalFunctions.Table.TryInvoke(this, call, out result);

    internal void EnterCall()
    {
        Cancellation.ThrowIfCancellationRequested();
        Meter.Step();
        if (callDepth == Budgets.CallDepth)
        {
            throw StackGuard.Overflow("callDepth", $"Calls are nested more than {callDepth} deep. Look for an endless recursion");
        }

        callDepth++;
    }

    internal void LeaveCall() => callDepth--;

    private string ExpandHome(string text) =>
        text is "~" or ['~', '/', ..] && Host.Environment.TryGetValue("HOME", out var home) ? home + text[1..] : text;
}
