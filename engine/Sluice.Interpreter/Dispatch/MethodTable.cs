using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter.Dispatch;

/// <summary>The methods of one type of receiver. <c>getX()</c> and <c>isX()</c> are also the property <c>x</c>.</summary>
public abstract class MethodTable
{
    /// <summary>The largest count of a method that takes any number of arguments.</summary>
    public const int Many = int.MaxValue;

    private readonly Dictionary<string, Method> methods = [];
    private readonly Dictionary<string, Method> getters = [];

    private protected MethodTable()
    {
    }

    public IEnumerable<string> Names => methods.Keys;

    internal IEnumerable<string> PropertyNames => getters.Keys;

    internal abstract bool Accepts(object receiver);

    /// <summary>The method of that name that takes so many arguments.</summary>
    internal Method? Find(string name, int count)
    {
        var method = Overloads(name);
        while (method is not null && (count < method.Least || count > method.Most))
        {
            method = method.Next;
        }

        return method;
    }

    internal Method? Overloads(string name) => methods.TryGetValue(name, out var method) ? method : null;

    internal Method? FindGetter(string property) => getters.TryGetValue(property, out var getter) ? getter : null;

    internal static string AccessorName(string prefix, string property) =>
        property.Length == 0 ? prefix : $"{prefix}{char.ToUpperInvariant(property[0])}{property.AsSpan(1)}";

    /// <summary>The property that a getter reads; null if the name is no getter's.</summary>
    internal static string? PropertyOf(string getter)
    {
        var name = getter.StartsWith("get", StringComparison.Ordinal) ? getter[3..] : getter is ['i', 's', .. var rest] ? rest : "";
        return name switch
        {
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z', ..] => name,
            [>= 'A' and <= 'Z', ..] => char.ToLowerInvariant(name[0]) + name[1..],
            _ => null,
        };
    }

    private protected void Register(string name, Method method)
    {
        method.Next = Overloads(name);
        methods[name] = method;
        if (method.Least == 0 && PropertyOf(name) is { } property)
        {
            getters[property] = method;

            // Groovy also finds a getter by the name as it stands in it, as in `path.BaseName`.
            getters[AccessorName("", property)] = method;
        }
    }

    private protected void RegisterGetter(string property, Method getter) => getters[property] = getter;
}

/// <inheritdoc/>
public sealed class MethodTable<T> : MethodTable
    where T : notnull
{
    public MethodTable<T> Add(string name, int count, Func<T, Call, object?> body) => Add(name, count, count, body);

    public MethodTable<T> Add(string name, int least, int most, Func<T, Call, object?> body)
    {
        Register(name, new TypedMethod(least, most, body));
        return this;
    }

    /// <summary>Adds a method that gives nothing back.</summary>
    public MethodTable<T> AddAction(string name, int least, int most, Action<T, Call> body) => Add(name, least, most, (receiver, call) =>
    {
        body(receiver, call);
        return null;
    });

    /// <summary>Adds a property that has no getter method, such as the <c>GB</c> of <c>2.GB</c>.</summary>
    public MethodTable<T> AddProperty(string name, Func<T, Call, object?> body)
    {
        RegisterGetter(name, new TypedMethod(0, 0, body));
        return this;
    }

    /// <summary>Gives a method that is already in the table more names.</summary>
    public MethodTable<T> Alias(string name, params ReadOnlySpan<string> aliases)
    {
        foreach (var alias in aliases)
        {
            for (var method = Overloads(name); method is TypedMethod typed; method = method.Next)
            {
                Add(alias, typed.Least, typed.Most, typed.Body);
            }
        }

        return this;
    }

    public bool TryInvoke(T receiver, Call call, out object? result)
    {
        var method = Find(call.Name, call.Count);
        result = method?.Invoke(receiver, call);
        return method is not null;
    }

    internal override bool Accepts(object receiver) => receiver is T;

    private sealed class TypedMethod(int least, int most, Func<T, Call, object?> body) : Method(least, most)
    {
        public Func<T, Call, object?> Body { get; } = body;

        public override object? Invoke(object receiver, Call call)
        {
            var result = Body((T)receiver, call);
            Sizes.Checked(receiver);
            return Sizes.Checked(result);
        }
    }
}

internal abstract class Method(int least, int most)
{
    public int Least { get; } = least;

    public int Most { get; } = most;

    /// <summary>Another method of the same name.</summary>
    public Method? Next { get; set; }

    public abstract object? Invoke(object receiver, Call call);
}
