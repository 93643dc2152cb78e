namespace MemberValidator.Members;

/// <summary>Candidates for one client, in the order given. A form is a batch of one.</summary>
internal sealed class MemberBatch(Intake intake, IReadOnlyList<Candidate> candidates)
{
    public Intake Intake => intake;

    public IReadOnlyList<Candidate> Candidates => candidates;

    public Facts Facts { get; set; } = new();

    /// <summary>What the write will change besides, and the facts must allow for.</summary>
    public UnsavedFacts Unsaved { get; init; } = new();

    /// <summary>
    /// <see cref="AdmissionLocks.BarsVersionAsync"/> as it was before the facts were loaded. Null for a small batch, which loads its
    /// facts again as cheaply as it could ask.
    /// </summary>
    public long? BarsVersion { get; set; }

    /// <summary>Whether the write also records suppressions. Their lock is taken from the start, since widening one can deadlock.</summary>
    public bool AlsoSuppresses { get; set; }

    public IEnumerable<Candidate> Accepted => candidates.Where(candidate => !candidate.IsRefused);

    public IEnumerable<string> AcceptedEmails => Accepted.Select(candidate => candidate.Email).OfType<string>();
}
