using System.Collections.Generic;
using System.ComponentModel.DataAnnotations;

public partial class Member
{
    [MaxLength(30)]
    public string? Phone { get; set; }
    public List<Note> Notes { get; } = [];
}

public class Note
{
    public long Id { get; set; }
}
