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

    [Theory]
    [InlineData("2147483647", "A")]
    [InlineData("1048576", "XFD")]
    public void A_cell_far_out_in_a_sheet_is_refused_before_the_empty_ones_are_read(string row, string column)
    {
        string sheet = File.ReadAllText(Repository.PathOf("tools/Fuzz/seeds/workbook/sheet.xml"))
            .With("</sheetData>", $"<row r=\"{row}\"><c r=\"{column}{row}\"><v>1</v></c></row><row><c><v>1</v></c></row></sheetData>");
        Action read = () => targets.Named("workbook")(Encoding.UTF8.GetBytes(sheet));
        Assert.Contains("with its empty cells, is past the limit 'archive'", Assert.ThrowsAny<InputException>(read).Message);
    }
}
