using MemberValidator.Models;

namespace MyApp;

/// <summary>The member of an app that is older than the engine, with its own table and column names.</summary>
public class Member : MemberBase
{
    public string? Plan { get; set; }

    public Publisher Publisher { get; set; }
}

public class Publisher : ClientBase
{
    public List<Member> Readers { get; } = [];
}

public class OldDb(DbContextOptions<OldDb> options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.AddMemberValidator([typeof(Member), typeof(Publisher)], tablePrefix: "mv_");
        modelBuilder.Entity<Publisher>().ToTable("publishers").Property(publisher => publisher.Name).HasColumnName("title");
        modelBuilder.Entity<Member>(member =>
        {
            member.ToTable("subscribers");
            member.Property(each => each.Id).HasColumnName("subscriber_id");
            member.Property(each => each.ClientId).HasColumnName("publisher_id");
            member.Property(each => each.Email).HasColumnName("email_address");
            member.Property(each => each.FirstName).HasColumnName("given_name");
            member.Property(each => each.Status).HasColumnName("state").HasConversion<string>().HasMaxLength(20);
            member.Property(each => each.Plan).HasColumnName("plan_name");
        });
    }
}
