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
    assert_eq!(lessons.len(), 14);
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
                && copy.matches("Your answer").count() == 5
                && copy.contains("Exercise 4")
                && !copy.contains("click to unfold")
        );
        let checks = |text: &str| text.matches("check_answer(").count();
        // In the whole lesson each check stands twice: in the cell for the answer, and in the solution.
        let blank_checks = copy.matches(r#"\"?\")"#).count();
        assert!(blank_checks >= 3 && checks(&whole) == checks(&copy) + blank_checks);
        assert_eq!(whole.matches("Your answer").count(), 5);
    }
}

#[test]
fn an_upgrade_leaves_one_set_of_lessons_and_loses_no_edit() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("class");
    succeeds(&mut ssr(parent.path(), "notebooks class"));

    // Make it look like the folder of an earlier release, whose lessons had other names.
    let record_path = folder.join(".ssr-notebooks.json");
    let mut record: serde_json::Value = serde_json::from_str(&read(&record_path)).unwrap();
    for old in [
        "course/1-interference.ipynb",
        "course/2-censoring.ipynb",
        "../outside.ipynb",
    ] {
        std::fs::copy(folder.join("start-here.ipynb"), folder.join(old)).unwrap();
        record[old] = record["start-here.ipynb"].clone();
    }
    std::fs::write(&record_path, record.to_string()).unwrap();
    std::fs::write(folder.join("course/2-censoring.ipynb"), "my answers").unwrap();
    std::fs::write(folder.join("course/mine.ipynb"), "my own notebook").unwrap();

    let said = succeeds(&mut ssr(parent.path(), "notebooks class"));
    assert!(
        said.contains("earlier-work/course/2-censoring.ipynb"),
        "{said}"
    );
    assert_eq!(
        read(folder.join("earlier-work/course/2-censoring.ipynb")),
        "my answers"
    );
    assert_eq!(
        folder
            .join("earlier-work/course")
            .read_dir()
            .unwrap()
            .count(),
        1
    );
    assert_eq!(folder.join("course").read_dir().unwrap().count(), 14 + 1);
    assert!(parent.path().join("outside.ipynb").exists());
}
