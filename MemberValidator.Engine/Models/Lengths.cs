namespace MemberValidator.Models;

/// <summary>Column sizes, in UTF-16 code units: the strictest count among the databases.</summary>
internal static class Lengths
{
    public const int Address = 254;
    public const int PersonName = 100;
    public const int ClientName = 200;
    public const int Slug = 80;
    public const int Actor = 256;
    public const int Code = 64;
    public const int App = 128;
    public const int Sentence = 1000;
}
