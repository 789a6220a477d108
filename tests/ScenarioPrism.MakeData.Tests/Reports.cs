namespace ScenarioPrism.MakeData.Tests;

internal static class Reports
{
    public static double Accuracy(string study, string condition, string variable)
    {
        ConditionReport report = Workbench.Load(study).Perception().Conditions.Single(found => found.Name == condition);
        return report.Variables.Single(found => found.Truth.Name == variable).Accuracy;
    }
}
