using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Engine.Tests.Validation;

public interface INamed
{
    string Name { get; }
}

public class Writer : INamed
{
    public string Name { get; set; }

    public int? Age { get; set; }

    public int? RetiresAt { get; set; }

    public int PublisherId { get; set; }

    [Display(Name = "Home page")]
    public string Url { get; set; }

    public List<string> Tags { get; set; }

    public Writer Mentor { get; set; }

    public List<Writer> Pupils { get; set; } = [];
}

public class GhostWriter : Writer;

public class Imprint : INamed
{
    public string Name { get; set; }
}
