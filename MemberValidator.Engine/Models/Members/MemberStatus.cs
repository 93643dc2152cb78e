/// <summary>Where a member stands. Only active members should be mailed. Stored as its number.</summary>
public enum MemberStatus
{
    /// <summary>Signed up or was invited, and has not confirmed yet.</summary>
    Pending = 0,
    Active = 1,
    Unsubscribed = 2,
    Undeliverable = 3,
}
