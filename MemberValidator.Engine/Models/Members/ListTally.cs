using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace MemberValidator.Models;

/// <summary>How many rows, of any status, a large list with a member limit had up to some member. Losing one costs only time.</summary>
[EngineTable]
internal class ListTally
{
    [Key]
    [DatabaseGenerated(DatabaseGeneratedOption.None)]
    [BelongsTo(typeof(ClientBase))]
    public long ClientId { get; set; }

    public long LastMemberId { get; set; }

    public int Members { get; set; }

    /// <summary>When the list was last counted from its start.</summary>
    public DateTime CountedAt { get; set; }
}
