using System.Text;

namespace ScenarioPrism.Fuzz;

/// <summary>Makes a new input from known ones. Most changes move whole words and lines, so that they get past the tokenizer.</summary>
internal sealed class Mutator(Random random)
{
    private const int MostBytes = 16_384;

    private static readonly byte[][] Numbers =
    [
        .. ("0 1 2 3 7 -1 0.0 0.5 1.0 255 65536 2147483647 -2147483647 2147483648 1000000000 9223372036854775807 1e308 1e-300 1e-320 1e999"
            + " 1e-999 1e-13 0.9999999999999999 1/0 (0/0) (1/0) 1/3 log(3,2)").Split(' ').Select(Encoding.UTF8.GetBytes),
    ];

    private static readonly byte[][] Awkward =
    [
        .. Numbers,
        .. ("NaN|inf|true|false|null|~|[]|{}|\"\"|''|()|(|)|[|]|{|}|\"|'|,|;|:|: |- |? |..|^|^0|!|-|=|&a |*a|<<"
            + "|#|//|\\|\\u0000|\\ud800|\n|\r|\t|  |\0|é|İ|\uFEFF|\u2028|\U0001F697|\n---\n").Split('|').Select(Encoding.UTF8.GetBytes),
        [(byte)'|'], [0xFF, 0xFE], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0],
    ];

    public byte[] Next(IReadOnlyList<byte[]> known)
    {
        byte[] input = Pick(known);
        for (int changes = 1 << random.Next(random.Next(1, 4)); changes > 0; changes--)
        {
            input = Change(input, random.Next(2) == 0 ? input : Pick(known));
        }

        return input.Length > MostBytes ? input[..MostBytes] : input;
    }

    private static bool InWord(byte item) => char.IsAsciiLetterOrDigit((char)item) || item is (byte)'_' or (byte)'.';

    private static bool InNumber(byte item) => char.IsAsciiDigit((char)item);

    private static bool InValue(byte item) => !"\n,:;[]{}\""u8.Contains(item);

    private static bool InLine(byte item) => item != '\n';

    private static byte[] Replace(byte[] input, Range part, ReadOnlySpan<byte> with) =>
        [.. input.AsSpan(..part.Start), .. with, .. input.AsSpan(part.End..)];

    private byte[] Change(byte[] input, byte[] donor)
    {
        Func<byte, bool> unit = Pick<Func<byte, bool>>([InWord, InWord, InValue, InValue, InLine]);
        (Range part, Range bytes) = (Around(input, unit), Bytes(input));
        return random.Next(16) switch
        {
            < 4 => Replace(input, part, donor[Around(donor, unit)]),
            < 6 => Replace(input, part, Pick(Awkward)),
            6 => Replace(input, random.Next(2) == 0 ? part : bytes, []),
            7 => Replace(input, bytes.Start..bytes.Start, random.Next(2) == 0 ? Pick(Awkward) : donor[Bytes(donor)]),
            8 => Replace(
                input, bytes.Start..bytes.Start, [.. Enumerable.Repeat(input[bytes], 1 << random.Next(10)).SelectMany(copy => copy)]),
            9 => Replace(input, part.End..part.End, [(byte)'\n', .. donor[Around(donor, InLine)]]),
            10 => Overwrite(input, Pick(Awkward)),
            11 => random.Next(8) == 0 ? input[..part.Start] : Overwrite(input, [(byte)random.Next(256)]),
            _ => Replace(input, Around(input, InNumber), Pick(Numbers)),
        };
    }

    // Binary formats hold offsets, which only a change of the same length leaves valid.
    private byte[] Overwrite(byte[] input, byte[] with)
    {
        int start = random.Next(input.Length);
        return Replace(input, start..Math.Min(input.Length, start + with.Length), with);
    }

    private Range Bytes(byte[] input)
    {
        int start = random.Next(input.Length);
        return start..Math.Min(input.Length, start + random.Next(1, 12));
    }

    private Range Around(byte[] input, Func<byte, bool> belongs)
    {
        int start = random.Next(input.Length);
        while (start < input.Length && !belongs(input[start]))
        {
            start++;
        }

        int end = start;
        while (start > 0 && belongs(input[start - 1]))
        {
            start--;
        }

        while (end < input.Length && belongs(input[end]))
        {
            end++;
        }

        return start..end;
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
