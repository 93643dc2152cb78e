using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>One pass over stored members, and how far it has come.</summary>
[EngineTable]
[Index(nameof(FinishedAt), nameof(App))]
internal class ListCheck : EngineRecord
{
    /// <summary>The list whose addresses are put to the verifier again; null for a standing check, which covers every list.</summary>
    [BelongsTo(typeof(ClientBase))]
    public long? ClientId { get; set; }

    /// <summary>The app whose instances run it.</summary>
    [MaxLength(Lengths.App)]
    public string App { get; set; } = "";

    [MaxLength(Lengths.Actor)]
    public string RequestedBy { get; set; } = "";

    /// <summary>How many members a recheck had before it when it was asked for.</summary>
    public long Total { get; set; }

    public long Checked { get; set; }

    /// <summary>How many members got another status.</summary>
    public long Changed { get; set; }

    /// <summary>How many members should have, and could not be saved.</summary>
    public long Failed { get; set; }

    /// <summary>The last member that a recheck has dealt with.</summary>
    public long LastMemberId { get; set; }

    public DateTime? LeaseExpiresAt { get; set; }

    public DateTime? FinishedAt { get; set; }

    public bool Cancelled { get; set; }

    internal ImportStatus Status => FinishedAt is null ? ImportStatus.Running : Cancelled ? ImportStatus.Cancelled : ImportStatus.Completed;
}
