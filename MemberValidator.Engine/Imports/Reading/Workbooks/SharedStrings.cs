using System.Text;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// A workbook's table of texts, which cells name by number. They are packed as UTF-8: millions of short strings would take three times
/// the memory.
/// </summary>
internal sealed class SharedStrings
{
    // Small enough to stay off the large object heap.
    private const int PageBytes = 64 * 1024;

    private readonly List<byte[]> _pages = [[]];
    private readonly List<(int Page, int End)> _ends = [];
    private int _used;

    public string this[int index]
    {
        get
        {
            var (page, end) = _ends[index];
            var start = index > 0 && _ends[index - 1].Page == page ? _ends[index - 1].End : 0;
            return Encoding.UTF8.GetString(_pages[page].AsSpan(start..end));
        }
    }

    public void Add(string text)
    {
        var bytes = Encoding.UTF8.GetByteCount(text);
        if (_used + bytes > _pages[^1].Length)
        {
            _pages.Add(new byte[Math.Max(bytes, PageBytes)]);
            _used = 0;
        }

        _used += Encoding.UTF8.GetBytes(text, _pages[^1].AsSpan(_used));
        _ends.Add((_pages.Count - 1, _used));
    }
}
