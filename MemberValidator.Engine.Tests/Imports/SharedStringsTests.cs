using CsCheck;
using MemberValidator.Engine.Tests.Addresses;
using MemberValidator.Imports.Reading;

namespace MemberValidator.Engine.Tests.Imports;

public class SharedStringsTests
{
    [Fact]
    public void Every_text_comes_back_whole_however_the_pages_fill()
    {
        var text = Gen.Select(Gen.OneOf("a", "é", "語", "😀"), Gen.OneOf(0, 1, 30, 16_384, 32_768, 70_000))
            .Select((letter, count) => string.Concat(Enumerable.Repeat(letter, count)));

        Assert.All(Seeded.Draw(text.Array[1, 12], 100), texts =>
        {
            var table = new SharedStrings();
            Array.ForEach(texts, table.Add);
            Assert.Equal(texts, texts.Select((_, index) => table[index]));
        });
    }
}
