namespace Sluice.Interpreter.Budgeting;

/// <summary>A run has passed one of its budgets. None of its code runs after this, so nothing can catch it.</summary>
public sealed class BudgetException(string message) : ScriptException(Class, message)
{
    internal const string Class = "BudgetError";
}
