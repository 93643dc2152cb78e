/// <summary>All that a form may set on a member. Safe to bind: status, channel and the host's own columns are not here.</summary>
public class MemberParams
{
    public long ClientId { get; set; }

    public string? Email { get; set; }

    public string? FirstName { get; set; }

    public string? LastName { get; set; }
}
