using System.Runtime.InteropServices;

namespace MemberValidator.Imports.Reading;

/// <summary>
/// The addresses seen so far in a file, at 11 bytes each whatever their length. It keeps 64-bit fingerprints, seeded anew in each process:
/// among five million addresses, two share one less than once in a million imports.
/// </summary>
internal sealed class AddressSet(int capacity)
{
    private readonly ulong[] _slots = new ulong[capacity + capacity / 3L + 1];

    /// <summary>False if the address was there already. Takes no more addresses than the capacity.</summary>
    public bool Add(string email)
    {
        var fingerprint = Fingerprint(email);
        for (var slot = (long)Math.BigMul(fingerprint, (ulong)_slots.Length, out _); ; slot = slot + 1 == _slots.Length ? 0 : slot + 1)
        {
            if (_slots[slot] == fingerprint)
                return false;
            if (_slots[slot] != 0)
                continue;
            _slots[slot] = fingerprint;
            return true;
        }
    }

    /// <summary>Two unrelated hashes side by side. Never zero, which marks a free slot.</summary>
    public static ulong Fingerprint(string email)
    {
        var second = new HashCode();
        second.AddBytes(MemoryMarshal.AsBytes(email.AsSpan()));
        return Math.Max(1, (ulong)(uint)email.GetHashCode() << 32 | (uint)second.ToHashCode());
    }
}
