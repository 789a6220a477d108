using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>
/// Cuts a file into the matrices that it stacks, one for each combination of values of the estimates under <c>blocks</c>.
/// </summary>
internal static class MatrixBlocks
{
    /// <summary>Each matrix in turn. While one is current, <paramref name="slots"/> holds the values that it is for.</summary>
    public static IEnumerable<MatrixLayout> Read(
        List<MatrixLine> all, TableSpec.Matrix spec, Study study, MatrixLayouts layouts, int[] slots)
    {
        if (spec.Blocks.Count == 0)
        {
            yield return layouts.Find(all);
            yield break;
        }

        Variable[] variables = [.. spec.Blocks.Select(slot => study.Slots[slot])];
        double count = variables.Aggregate(1.0, (product, variable) => product * variable.Count);
        List<MatrixLine> lines = all.FindAll(line => !layouts.IsTitle(line));

        // One row of labels may serve all the blocks.
        int shared = count > 1 && lines.Count % count == 1 ? 1 : 0;
        int height = (int)((lines.Count - shared) / count);
        InputException Misfit() => new(
            new SourcePosition(spec.Path),
            $"the file has {lines.Count.ToText()} rows, which are not {count.ToText()} blocks of {layouts.Height.ToGroupedText()}",
            $"stack a whole matrix for each value of {string.Join(" and ", variables.Select(variable => variable.Name))}, lowest first");
        for (int block = 0; block < count; block++)
        {
            if (height < layouts.Height || (height * count) + shared != lines.Count)
            {
                throw Misfit();
            }

            for (long i = variables.Length - 1, rest = block; i >= 0; rest /= variables[i--].Count)
            {
                slots[spec.Blocks[(int)i]] = (int)(variables[i].Low + (rest % variables[i].Count));
            }

            List<MatrixLine> own = lines.GetRange(shared + (block * height), height);
            int after = block == 0 ? 0 : lines[shared + (block * height) - 1].Line;
            List<MatrixLine> titles = all.FindAll(line => line.Line > after && line.Line < own[^1].Line && layouts.IsTitle(line));
            int[] values = [.. spec.Blocks.Select(slot => slots[slot])];
            titles.ForEach(title => CheckTitle(title, variables, values, spec.Path, block > 0 ? layouts : null));
            MatrixLayout layout = layouts.Find([.. titles, .. lines[..shared], .. own]);
            yield return layout.RowValues.Distinct().Count() == layouts.Height ? layout : throw Misfit();
        }
    }

    // The blocks are read by their order, so a title must not say otherwise.
    private static void CheckTitle(MatrixLine title, Variable[] variables, int[] values, string path, MatrixLayouts? doubts)
    {
        string text = string.Join(' ', title.Filled);
        string meant = string.Join(", ", variables.Select((variable, i) => $"{variable.Name}={variable.Display(values[i])}"));
        string[] words = text.Split([' ', '=', ':', ',', '#'], StringSplitOptions.RemoveEmptyEntries);
        int?[] said = Array.ConvertAll(variables, variable =>
        {
            int named = Array.FindIndex(words, word => word.Equals(variable.Name, StringComparison.OrdinalIgnoreCase));
            string? word = named >= 0 ? words.ElementAtOrDefault(named + 1) : variables.Length == 1 ? string.Join(' ', words) : null;
            return word is not null && new CellValues(variable).TryParse(word, out int value) ? value : (int?)null;
        });
        const string Remedy = "stack the blocks from the lowest value up, with false before true";
        if (said.Where((value, i) => value is not null && value != values[i]).Any())
        {
            throw new InputException(
                new SourcePosition(path, title.Line), $"by its place, the block under this title is for {meant}", Remedy);
        }

        if (said.Contains(null))
        {
            doubts?.Warn(
                title, $"the block under {Records.Show(text)} is taken to be for {meant}, by its place", $"{Remedy}, and title them so");
        }
    }
}
