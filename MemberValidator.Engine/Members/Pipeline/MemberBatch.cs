namespace MemberValidator.Members;

/// <summary>Candidates for one client, in the order given. A form is a batch of one.</summary>
internal sealed class MemberBatch(Intake intake, IReadOnlyList<Candidate> candidates)
{
    public Intake Intake => intake;

    public IReadOnlyList<Candidate> Candidates => candidates;

    public Facts Facts { get; set; } = new();

    public IEnumerable<Candidate> Accepted => candidates.Where(candidate => !candidate.IsRefused);
}

/// <summary>Thrown by a write that finds a member changed since the facts were loaded. The pipeline loads them again and retries.</summary>
internal sealed class StaleFactsException() : Exception("A member kept changing while it was being written.");
