using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace OverridesSample.Overrides;

/// <summary>EF's configuration of all that this app adds to the model.</summary>
public sealed class Tables :
    IEntityTypeConfiguration<Member>,
    IEntityTypeConfiguration<Note>,
    IEntityTypeConfiguration<Interest>,
    IEntityTypeConfiguration<AuditEntry>
{
    public void Configure(EntityTypeBuilder<Member> builder)
    {
        // The database does the deleting, so it holds for an app that knows nothing of these tables.
        builder.HasMany(member => member.Notes).WithOne().OnDelete(DeleteBehavior.Cascade);
        builder.HasMany(member => member.Interests).WithOne().OnDelete(DeleteBehavior.Cascade);
    }

    public void Configure(EntityTypeBuilder<Note> builder) => builder.Property(note => note.Text).HasMaxLength(Note.TextLength);

    public void Configure(EntityTypeBuilder<Interest> builder) =>
        builder.Property(interest => interest.Topic).HasMaxLength(Interest.TopicLength);

    public void Configure(EntityTypeBuilder<AuditEntry> builder) => builder.HasIndex(entry => new { entry.Model, entry.RecordId });
}
