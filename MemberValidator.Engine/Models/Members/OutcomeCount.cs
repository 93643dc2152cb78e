using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>How many attempts by one channel ended one way on one UTC day.</summary>
[EngineTable]
[PrimaryKey(nameof(Day), nameof(Channel), nameof(Code))]
internal class OutcomeCount
{
    /// <summary>The code of an attempt that was not refused.</summary>
    public const string Added = "added";

    public DateOnly Day { get; set; }

    public MemberChannel Channel { get; set; }

    [MaxLength(Lengths.Code)]
    public string Code { get; set; } = "";

    public long Total { get; set; }
}
