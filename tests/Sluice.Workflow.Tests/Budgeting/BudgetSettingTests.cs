using Sluice.Interpreter;

namespace Sluice.Workflow.Tests.Budgeting;

public sealed class BudgetSettingTests
{
    [Theory]
    [InlineData("""{"step": 1}""", "There is no budget 'step'")]
    [InlineData("""{"steps": 0}""", "positive whole number")]
    [InlineData("""{"callDepth": 1e12}""", "JSON object")]
    [InlineData("[]", "JSON object")]
    public void A_wrong_setting_is_refused(string json, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => Budgets.Parse(json)).Message);

    [Fact]
    public void Each_name_changes_a_budget_of_its_own() =>
        Assert.Distinct(Budgets.Names.Select(name => Budgets.Parse($$"""{"{{name}}": 7}""")).Append(Budgets.Shared));
}
