using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>A count that every app and instance shares, such as a rate limit or a budget.</summary>
[EngineTable]
[Index(nameof(ExpiresAt))]
internal class Counter
{
    /// <summary>The expiry of a count that is never purged.</summary>
    public static readonly DateTime Never = new(9000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Key]
    [MaxLength(400)]
    public string Name { get; set; } = "";

    public long Used { get; set; }

    public DateTime ExpiresAt { get; set; }
}
