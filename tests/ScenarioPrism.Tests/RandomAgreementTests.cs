namespace ScenarioPrism.Tests;

public class RandomAgreementTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(250)]
    [InlineData(500)]
    [InlineData(750)]
    public void Seeded_random_studies_agree_natively_through_the_generated_model_and_in_rationals(int firstSeed)
    {
        for (int seed = firstSeed; seed < firstSeed + 250; seed++)
        {
            using var scratch = new Scratch();
            Session session = Session.Load(RandomStudy.Write(seed, scratch.Folder), new WorkbenchOptions { Exact = true, Jobs = 1 });

            var check = CrossCheck.Of(session, withPrism: false);

            Assert.Equal(["native", "generated", "exact"], check.Routes);
            Assert.True(check.MaxDifference <= 1e-10, $"seed {seed}: {check.Entry}");
        }
    }
}
