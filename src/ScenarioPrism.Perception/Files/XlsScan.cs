using System.Buffers.Binary;
using OpenMcdf;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Finds the cells of an <c>.xls</c> file that hold errors, which ExcelDataReader shows as empty. See [MS-XLS] 2.4.</summary>
internal static class XlsScan
{
    private const int Formula = 0x0006;
    private const int EndOfPart = 0x000A;
    private const int FilePass = 0x002F;
    private const int BoundSheet = 0x0085;
    private const int BoolErr = 0x0205;
    private const int StartOfPart = 0x0809;

    /// <summary>The failed cells of the worksheet with this number, from 0, by row from 1 and column from 0.</summary>
    public static IEnumerable<(int Row, int Column, string Text)> FailedCells(TableSpec spec, int sheet)
    {
        using Stream file = InputFile.Open(spec.Path, spec.At);
        using var storage = RootStorage.Open(file);
        using Stream book = storage.TryOpenStream("Workbook", out CfbStream? stream) ? stream : storage.OpenStream("Book");
        (int Type, byte[] Data)[] globals = [.. PartAt(book, 0).Where(record => record.Type is BoundSheet or FilePass)];
        if (globals.Any(record => record.Type == FilePass))
        {
            throw new InvalidDataException("it is protected");
        }

        // The sixth byte is 0 for a worksheet, and else tells a chart or macros.
        byte[] entry = globals.Where(record => record.Data[5] == 0).ElementAt(sheet).Data;
        foreach ((int type, byte[] data) in PartAt(book, BinaryPrimitives.ReadUInt32LittleEndian(entry)))
        {
            if ((type == BoolErr && data[7] == 1) || (type == Formula && data[6] == 2 && data[12] == 0xFF && data[13] == 0xFF))
            {
                yield return (Word(data, 0) + 1, Word(data, 2), Cells.Failed);
            }
        }
    }

    private static int Word(byte[] bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    // A chart on a sheet is a part within its part.
    private static IEnumerable<(int Type, byte[] Data)> PartAt(Stream book, long position)
    {
        book.Position = position;
        byte[] head = new byte[4];
        int depth = 0;
        do
        {
            book.ReadExactly(head);
            (int type, byte[] data) = (Word(head, 0), new byte[Word(head, 2)]);
            book.ReadExactly(data);
            depth += type == StartOfPart ? 1 : type == EndOfPart ? -1 : 0;
            if (depth == 1)
            {
                yield return (type, data);
            }
        }
        while (depth > 0);
    }
}
