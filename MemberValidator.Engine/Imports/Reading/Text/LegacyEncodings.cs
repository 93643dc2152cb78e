using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace MemberValidator.Imports.Reading;

/// <summary>An encoding that a file may be in, and a few of the file's words as they read in it.</summary>
internal sealed record LikelyEncoding(string Name, string Sample);

/// <summary>
/// Decides whether a file that is not UTF-8 is Windows-1252, by whether its words are then spelt as Western words are.
/// It never picks another code page: a few names are too little to tell them apart, and the client can see which is right.
/// </summary>
internal static partial class LegacyEncodings
{
    private const int MostWords = 2_000;
    private const int LongestWord = 60;
    private const int WordsShown = 3;
    private const int MostOffered = 8;

    // One odd word in more than this many is a slip of the keyboard.
    private const int WordsPerSlip = 25;

    // Bytes below this end a word in every code page here. Higher ones can be the second half of an East Asian character.
    private const byte LowestInWord = 0x40;

    public static readonly string[] Others =
    [
        "windows-1250", "macintosh", "ibm850", "windows-1254", "windows-1257", "windows-1251", "gb18030", "big5", "shift_jis", "euc-kr",
        "windows-1253", "windows-1255", "windows-1256", "koi8-r", "iso-8859-2", "ibm852", "windows-874",
    ];

    /// <summary>Throws, with the likely encodings, unless the file reads well as Windows-1252.</summary>
    public static void RequireWestern(Stream file, ReadingContext context)
    {
        var words = WordsOutsideUtf8(file, context);
        var western = words.ConvertAll(TextEncodings.Windows1252.GetString);

        // Only Icelandic has ð, þ and ý, and it has acute accents too. Without those they are Turkish ğ, ş and ı.
        var isIcelandic = western.Exists(word => word.Any("áéíóúæÁÍÓÚ".Contains));
        var odd = words.Where((_, index) => IsGarbled(western[index]) || UnWestern().IsMatch(western[index])
            || (!isIcelandic && western[index].Any("ðþýÐÞÝ".Contains))).ToList();
        if (odd.Count * WordsPerSlip < words.Count || odd.Count == 0)
            return;

        var asWestern = new LikelyEncoding(TextEncodings.Windows1252.WebName, Show(odd.Select(TextEncodings.Windows1252.GetString)));
        var likely = (
            from name in Others
            let encoding = TextEncodings.Named(name)
            let read = odd.ConvertAll(encoding.GetString)
            where read.Count(IsWellFormed) * 2 > read.Count && Show(read) != asWestern.Sample
            orderby words.Count(word => IsWellFormed(encoding.GetString(word))) descending
            select new LikelyEncoding(name, Show(read))).DistinctBy(each => each.Sample).Take(MostOffered).ToList();
        if (likely.Count == 0 && odd.Count * 2 <= words.Count)
            return;

        likely.Add(asWestern);
        var choices = string.Join("; ", likely.Select(each => $"{each.Name} ({each.Sample})"));
        throw new UnreadableFileException(new Notice("which_encoding", [Excerpt.Of(choices, 1_000)])) { Encodings = likely };
    }

    private static string Show(IEnumerable<string> words) => string.Join(", ", words.Take(WordsShown).Select(word => Excerpt.Of(word, 20)));

    private static bool IsGarbled(string word) => Garbled().IsMatch(word);

    private static bool IsWellFormed(string word) => !IsGarbled(word) && !MixedScripts().IsMatch(word);

    private static List<byte[]> WordsOutsideUtf8(Stream file, ReadingContext context)
    {
        var (words, seen) = (new List<byte[]>(), new HashSet<string>());
        var (block, word, length) = (new byte[64 * 1024], new byte[LongestWord], 0);
        file.Position = 0;
        for (var read = -1; read != 0 && words.Count < MostWords;)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (var next in (read = file.Read(block)) > 0 ? block.AsSpan(0, read) : " "u8)
            {
                if (next >= LowestInWord && length < LongestWord)
                {
                    word[length++] = next;
                    continue;
                }
                if (!Utf8.IsValid(word.AsSpan(0, length)) && seen.Add(Encoding.Latin1.GetString(word, 0, length)))
                    words.Add(word[..length]);
                length = 0;
            }
        }
        return words;
    }

    // What no alphabet's words look like.
    [GeneratedRegex("""
          [\u0080-\u009F\uFFFD\uE000-\uF8FF\uFF61-\uFF9F\u2500-\u259F?ƒˆ˜‚‡‰Ÿ] | \P{L}†  # bytes with no letter in this code page
        | \p{L}[^\p{L}\p{M}\x00-\x7F’‘´·–—…\u00A0\u3000・]\p{L}                   # a symbol inside a word
        | \p{L}[‘\u00A0]\p{Ll}{1,5}$ | \p{Ll}[–—…]\p{Ll}{1,4}$ | \p{L}\p{Ll}’(?![stdm]$|ll$|re$|ve$)\p{Ll}
        | \p{L}{2}[‚„†‡‰¡¢£¤¥¦§¨¬¯±³¶¸¹¼½¾¿×÷]$ | ^[‚†‡‰¢£¤¥¦§¨¬¯±²³¶¸¹¼½¾×÷]\p{L} | [ªº]\p{L}
        | \p{Ll}[\p{Lu}-[A-Z]](?!\p{Ll}{4}) | [\p{Ll}-[a-zß]]\p{Lu}{2} | ^[\p{Ll}-[a-z]]\p{Lu}
        | ^\p{Lu}[\p{Lu}-[A-Z]]\p{Ll}                                              # a capital out of place
        | ^[\u00A1-\u024F]{2}$(?<![çÇ]à|Åå) | [\u00A1-\u024F]{4} | ^[\u00A1-\u024F]{3}$   # nothing but accents
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Garbled();

    // Western letters where no Western language puts them. In other code pages these bytes are č, ć, ě, ř, ů, ń, ő, ű, ă, ľ or ö.
    [GeneratedRegex("""
          [aeo]è | iè$ | èn?[íýá] | [íýá]\w*è | ^È[ae] | è[kc](?!$|h|e) | [iaeo]æ | ^Æ[iuw] | [ìù]\p{L} | [aeiouáí]ø(?!y)
        | ø[aíá] | ø\w*[íáý]
        | ñ(?![aeiouáéíóú]) | õ(?!e) | [zy]û | û$ | ã(?![oeis]|$) | [^aeiouyáéíóúr\W]š[^aeiouyáéíóú\W] | [kzi]ê | ê[bdkp]
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex UnWestern();

    [GeneratedRegex(@"[A-Za-z][\u0370-\uFFFF-[\u2000-\u20FF]]|[\u0370-\uFFFF-[\u2000-\u20FF]][A-Za-z]|^\P{L}+$")]
    private static partial Regex MixedScripts();
}
