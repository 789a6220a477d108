using System.Globalization;
using ScenarioPrism.Fuzz;

var coverage = new Coverage();
if (args is not [string name, string seeds, string folder, string seconds] || !Targets.Names.Contains(name))
{
    Console.Error.WriteLine(
        $"usage: ScenarioPrism.Fuzz {string.Join('|', Targets.Names)} SEEDS FOLDER SECONDS\nfuzz.sh instruments and runs it.");
    return 2;
}

var targets = new Targets(seeds, Path.Combine(folder, "files"));
var length = TimeSpan.FromSeconds(int.Parse(seconds, CultureInfo.InvariantCulture));
return new Campaign(targets.Named(name), coverage, folder).Run(targets.SeedsOf(name), length) ? 0 : 1;
