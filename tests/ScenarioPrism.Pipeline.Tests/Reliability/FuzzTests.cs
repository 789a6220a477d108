using System.Text;
using ScenarioPrism.Fuzz;

namespace ScenarioPrism.Tests.Reliability;

/// <summary>A short run of each target of tools/Fuzz, with fixed mutations and no coverage.</summary>
public sealed class FuzzTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Targets targets;

    public FuzzTests() => targets = new Targets(Repository.PathOf("tools/Fuzz/seeds"), scratch.Folder);

    public static TheoryData<string> Names => [.. Targets.Names];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Seeds_are_accepted_and_their_mutations_are_accepted_or_refused(string name)
    {
        Action<byte[]> target = targets.Named(name);
        Assert.All(targets.SeedsOf(name), target);
        bool[] accepted = [.. targets.MutationsOf(name).Take(400).Select(input =>
        {
            bool isAccepted = false;
            Exception? fault = Record.Exception(() => isAccepted = Targets.Accepts(target, input));
            Assert.True(fault is null, $"{Encoding.UTF8.GetString(input)}\n{fault}");
            return isAccepted;
        })];
        Assert.Equal([false, true], accepted.Distinct().Order());
    }
}
