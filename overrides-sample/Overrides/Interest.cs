namespace OverridesSample.Overrides;

/// <summary>A topic that a member wants to hear about.</summary>
public sealed class Interest
{
    public const int TopicLength = 50;

    public long Id { get; set; }

    public long MemberId { get; set; }

    public required string Topic { get; set; }
}
