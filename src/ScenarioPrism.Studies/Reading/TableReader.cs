namespace ScenarioPrism.Studies;

/// <summary>Reads how a study describes a file of perception data.</summary>
internal sealed class TableReader(StudyDocument document, StudyBinder binder, SlotLayout slots)
{
    private const string Perceived = "a state or estimate variable";

    private Dictionary<int, List<Bin>>? bins;

    private Dictionary<int, List<Bin>> Bins => bins ??= Faults.All(document.Root.Section("bins").Entries, entry =>
    {
        int slot = slots.Find(entry.Key, IsPerceived, Perceived);
        return (slot, BinReader.Read(entry.Value, slots[slot], binder));
    }).ToDictionary();

    /// <summary>Reports the faults of <c>bins</c> even if no table uses them.</summary>
    public void CheckBins() => _ = Bins;

    public TableSpec Read(Node node)
    {
        if (node is TextNode)
        {
            return new TableSpec.Log(node.At, document.PathOf(node));
        }

        MapNode map = node.AsMap("a file, or a map with 'file' or 'matrix'");
        TableSpec table = map["matrix"] is null ? ReadLog(map) : ReadMatrix(map);
        return table with { Sheet = map["sheet"]?.AsText("the name of a sheet").Text };
    }

    private bool IsPerceived(int slot) => !slots.IsControl(slot);

    private TableSpec.Matrix ReadMatrix(MapNode map)
    {
        Node file = map.Only("a matrix", "matrix", "rows", "columns", "sheet").Required("matrix");
        int rows = slots.Find(map.Required("rows"), IsPerceived, Perceived);
        int columns = slots.IsState(rows)
            ? slots.Find(map.Required("columns"), slots.IsEstimate, "an estimate variable")
            : slots.Find(map.Required("columns"), slots.IsState, "a state variable");
        return new TableSpec.Matrix(file.At, document.PathOf(file), rows, columns);
    }

    private TableSpec.Log ReadLog(MapNode map)
    {
        Node file = map.Only("a table", "file", "columns", "where", "ignore", "sheet", "outside", "network", "inputs", "outputs")
            .Required("file");
        MapNode columns = map.Section("columns");
        bool countIsVariable = slots.Where(IsPerceived).Any(slot => slots[slot].Name == "count");
        return new TableSpec.Log(file.At, document.PathOf(file))
        {
            Columns = Faults.All(columns.Entries.Where(entry => countIsVariable || entry.Name != "count"), ReadColumn),
            CountHeader = countIsVariable ? null : columns["count"]?.AsText("a column's header").Text,
            Where = Faults.All(map.Section("where").Entries, entry => (entry.Name, entry.Value.AsText("the value to keep").Text)),
            Ignored = Faults.All(map["ignore"]?.Items ?? [], header => header.AsText("a column's header").Text),
            Network = new NetworkKeys(document, binder, slots).Read(map, Bins),
            SkipsOutside = map["outside"]?.AsOneOf("skip", "error") == "skip",
        };
    }

    private ColumnSpec ReadColumn(Entry entry)
    {
        int slot = slots.Find(entry.Key, IsPerceived, Perceived);
        return new ColumnSpec(entry.Value.At, slot, entry.Value.AsText("a column's header").Text, Bins.GetValueOrDefault(slot));
    }
}
