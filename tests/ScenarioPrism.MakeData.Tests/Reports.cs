namespace ScenarioPrism.MakeData.Tests;

internal static class Reports
{
    public static double Accuracy(string study, string condition, string variable)
    {
        Session session = Workbench.Load(study).Session;
        ConditionReport report = PerceptionReport.Of(session.Study, session.Perception).Conditions.Single(found => found.Name == condition);
        return report.Variables.Single(found => found.Truth.Name == variable).Accuracy;
    }
}
