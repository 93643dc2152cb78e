namespace MemberValidator.Addresses;

/// <summary>An address in its stored form, or what is wrong with it.</summary>
internal readonly record struct ParsedAddress(string? Email, AddressFault Fault)
{
    [System.Diagnostics.CodeAnalysis.MemberNotNullWhen(true, nameof(Email))]
    public bool IsValid => Email is not null;

    public static implicit operator ParsedAddress(AddressFault fault) => new(null, fault);
}
