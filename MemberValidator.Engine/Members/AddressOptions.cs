namespace MemberValidator.Members;

/// <summary>The settings under <c>MemberValidator:Addresses</c>.</summary>
public sealed class AddressOptions
{
    /// <summary>Accepts letters outside ASCII before the @. Off by default, since many mail servers cannot deliver to them.</summary>
    public bool AllowUnicodeLocalPart { get; set; }
}
