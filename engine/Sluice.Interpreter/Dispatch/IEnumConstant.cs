namespace Sluice.Interpreter.Dispatch;

/// <summary>A constant of an enum.</summary>
internal interface IEnumConstant
{
    int Ordinal { get; }

    IReadOnlyList<object?> Constants { get; }
}
