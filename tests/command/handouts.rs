//! The bundled notebooks in a user's folder.

use super::*;

#[test]
fn an_edited_notebook_is_kept_and_a_deleted_one_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let (tour, paper) = (
        folder.path().join("start-here.ipynb"),
        folder.path().join("papers/bank-waiting-times.ipynb"),
    );
    succeeds(&mut ssr(folder.path(), "notebooks ."));
    std::fs::write(&tour, "my work").unwrap();
    std::fs::remove_file(&paper).unwrap();
    assert!(succeeds(&mut ssr(folder.path(), "notebooks .")).contains("start-here.ipynb"));
    assert_eq!(read(tour), "my work");
    assert_eq!(
        read(paper),
        include_str!("../../notebooks/papers/bank-waiting-times.ipynb")
    );
}

#[test]
fn a_student_copy_has_the_exercises_and_no_solution() {
    let folder = tempfile::tempdir().unwrap();
    succeeds(&mut ssr(folder.path(), "notebooks teacher"));
    succeeds(&mut ssr(folder.path(), "notebooks student --no-solutions"));
    let lessons: Vec<_> = folder
        .path()
        .join("teacher/course")
        .read_dir()
        .unwrap()
        .flatten()
        .collect();
    assert_eq!(lessons.len(), 6);
    for lesson in lessons {
        let (whole, copy) = (
            read(lesson.path()),
            read(
                folder
                    .path()
                    .join("student/course")
                    .join(lesson.file_name()),
            ),
        );
        assert!(whole.contains("\"solution\"") && whole.contains("\"source_hidden\": true"));
        assert!(
            !copy.contains("\"solution\"")
                && copy.matches("// Your answer").count() >= 2
                && copy.contains("Exercise 2")
        );
    }
}
