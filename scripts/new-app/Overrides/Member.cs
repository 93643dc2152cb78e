using System.Collections.Generic;

public partial class Member
{
    public string? Phone { get; set; }
    public List<Note> Notes { get; } = [];
}

public class Note
{
    public long Id { get; set; }
}
