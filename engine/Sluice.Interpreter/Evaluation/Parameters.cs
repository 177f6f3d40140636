using Sluice.Interpreter.Values;
using Sluice.Syntax;

namespace Sluice.Interpreter.Evaluation;

/// <summary>Matches arguments with the parameters of functions and closures.</summary>
internal static class Parameters
{
    /// <summary>Whether there is a way to bind so many arguments. A lone parameter takes null for none.</summary>
    public static bool Accept(IReadOnlyList<Parameter> parameters, int count) =>
        count == parameters.Count
        || (count == 0 && parameters.Count == 1)
        || (count >= RequiredCount(parameters) && (count < parameters.Count || parameters is [.., { IsVariadic: true }]));

    public static void Bind(IReadOnlyList<Parameter> parameters, object?[] arguments, Scope scope)
    {
        // Optional parameters may stand anywhere, and the spare arguments go to the first of them.
        var spare = arguments.Length - RequiredCount(parameters);
        var next = 0;
        for (var index = 0; index < parameters.Count; index++)
        {
            var parameter = parameters[index];
            if (parameter.IsVariadic)
            {
                var rest = arguments[Math.Min(next, arguments.Length)..];
                scope.Declare(parameter.Name, rest is [ArrayValue whole] ? whole : new ArrayValue(parameter.Type?.Name ?? "Object", rest));
            }
            else if (parameter.Default is not null && spare-- <= 0)
            {
                scope.Declare(parameter, Expressions.Evaluate(parameter.Default, scope));
            }
            else
            {
                scope.Declare(parameter, next < arguments.Length ? arguments[next++] : null);
            }
        }
    }

    /// <summary>The overload whose parameters fit the arguments best; null if none takes so many.</summary>
    public static FunctionDeclaration? Choose(IReadOnlyList<FunctionDeclaration> overloads, object?[] arguments, ScriptNamespace names) =>
        overloads is [var only]
            ? Accept(only.Parameters, arguments.Length) ? only : null
            : overloads.Where(overload => Accept(overload.Parameters, arguments.Length)).MaxBy(overload => Fit(overload, arguments, names));

    private static int RequiredCount(IReadOnlyList<Parameter> parameters)
    {
        var count = 0;
        for (var index = 0; index < parameters.Count; index++)
        {
            count += parameters[index] is { Default: null, IsVariadic: false } ? 1 : 0;
        }

        return count;
    }

    private static int Fit(FunctionDeclaration overload, object?[] arguments, ScriptNamespace names)
    {
        var spare = arguments.Length - RequiredCount(overload.Parameters);
        var bound = overload.Parameters.Where(parameter => parameter.Default is null || spare-- > 0);
        var isExact = overload.Parameters.Count == arguments.Length && overload.Parameters is not [.., { IsVariadic: true }];
        return (isExact ? 1 : 0) + bound.Zip(arguments, (parameter, argument) => Fit(parameter.Type, argument, names)).Sum();
    }

    private static int Fit(TypeName? type, object? argument, ScriptNamespace names) => type switch
    {
        null or { Name: "Object" or "def" } => Score.Untyped,
        _ when argument is null => Score.Null,
        _ when type.Name == TypeNames.Of(argument) || (type.Name == "String" && argument is GString) => Score.SameType,
        _ when names.IsInstance(argument, type) => Score.Subtype,
        _ when Conversions.IsNumber(argument) && Casts.IsNumeric(type.Name) => Score.OtherNumber,
        _ => Score.Mismatch,
    };

    /// <summary>How well one argument fits its parameter. An overload scores the sum over its arguments.</summary>
    private static class Score
    {
        public const int SameType = 8;
        public const int Subtype = 6;
        public const int OtherNumber = 5;
        public const int Untyped = 4;
        public const int Null = 2;
        public const int Mismatch = -100;
    }
}
