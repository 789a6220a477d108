using ScenarioPrism.Studies;

namespace ScenarioPrism.Tests;

public class ReferenceStudyTests
{
    [SkippableTheory]
    [InlineData("paper/taxinet/study.yaml", 3, 3)]
    [InlineData("paper/f1tenth/study.yaml", 3, 3)]
    [InlineData("paper/two-state.yaml", 0, 1)]
    [InlineData("bench/lane.yaml", 2, 2)]
    public void A_reference_study_is_read_unchanged(string file, int conditions, int scenarios)
    {
        Study study = StudyDocument.Load(Analyses.Kinds, Needs.Shared(file), Limits.Default).Bind();

        Assert.Equal((conditions, scenarios), (study.Conditions.Count, study.Scenarios.Count));
    }
}
