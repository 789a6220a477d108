using ScenarioPrism.ComparePrism;

if (args.Length == 0 || !args.All(Path.Exists) || Environment.GetEnvironmentVariable("PRISM") is not { Length: > 0 } prism)
{
    Console.Error.WriteLine("usage: PRISM=/path/to/bin/prism dotnet run -c Release --project tools/ComparePrism -- FOLDER_OR_MODEL...");
    return 2;
}

string[] extensions = [".pm", ".prism", ".nm", ".sm"];
IEnumerable<string> files = args
    .SelectMany(path => File.Exists(path) ? [path] : Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories))
    .Where(file => extensions.Contains(Path.GetExtension(file)))
    .Order(StringComparer.Ordinal);

List<Verdict> verdicts = [];
DirectoryInfo copies = Directory.CreateTempSubdirectory();
foreach (string file in files)
{
    if (await Comparison.Of(file, prism, copies.FullName) is Verdict verdict)
    {
        Console.WriteLine($"{verdict.Kind}\t{file}\t{verdict.Detail}");
        verdicts.Add(verdict);
    }
}

copies.Delete(recursive: true);
Console.WriteLine();
foreach ((string kind, int count) in verdicts.CountBy(verdict => verdict.Kind).OrderByDescending(tally => tally.Value))
{
    Console.WriteLine($"{count,5}  {kind}");
}

return verdicts.Count > 0 && verdicts.All(verdict => verdict.Kind != Verdict.Differs) ? 0 : 1;
