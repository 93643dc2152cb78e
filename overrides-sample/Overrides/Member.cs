using System.ComponentModel.DataAnnotations;
using MemberValidator.Models;
using OverridesSample.Overrides;

// In no namespace, like the part that the engine compiles into this project.
public partial class Member
{
    [MaxLength(30)]
    public string? Phone { get; set; }

    public List<Note> Notes { get; } = [];

    public List<Interest> Interests { get; } = [];

    /// <summary>Active members whose mail may bounce: the verifier has its doubts, or they were added past the rules.</summary>
    public static IQueryable<Member> AtRisk(DbContext db) => db.Set<Member>()
        .Where(member => member.Status == MemberStatus.Active)
        .Where(member => member.Overrides.Any()
            || db.Set<EmailAddress>().Any(address => address.Address == member.Email && address.Verdict == Verdict.Risky));

    public void AddNote(string text) => Notes.Add(new Note { Text = text.Trim() });
}
