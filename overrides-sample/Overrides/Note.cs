namespace OverridesSample.Overrides;

/// <summary>What the staff know of a member.</summary>
public sealed class Note
{
    public const int TextLength = 2000;

    public long Id { get; set; }

    public long MemberId { get; set; }

    public required string Text { get; set; }
}
