namespace MemberValidator.Addresses;

/// <summary>Names the resources that hold the text of each <see cref="AddressFault"/>.</summary>
internal sealed class AddressMessages;
