/// <summary>The way by which a member joined. Stored as its number.</summary>
public enum MemberChannel
{
    Admin = 0,
    Client = 1,
    Import = 2,
    Signup = 3,
    Referral = 4,
}
