//! A shop's titles. They stay in the store, so that serving costs no memory for them.
//!
//! They only help a person to find an EAN, so they are written a block at a time, after the snapshot
//! and apart from it: a search that crosses a write may miss a book.

use adapters::{Book, Search, Titles};

use super::Feed;
use crate::error::{Error, Result};
use crate::snapshot::Kind;

/// The checksum of each block.
const INDEX: &str = "index";

impl<K: Kind> Feed<K> {
    fn titles_scope(&self) -> String {
        format!("titles/{}", self.id.siret)
    }

    async fn titles_index(&self) -> Result<Vec<u32>> {
        Ok(self.store.record(&self.titles_scope(), INDEX).await?.unwrap_or_default())
    }

    /// Only the blocks that have changed are written.
    pub(super) async fn keep_titles(&self, titles: Titles) -> Result<()> {
        let (scope, before) = (self.titles_scope(), self.titles_index().await?);
        let blocks = titles.into_blocks();
        let index: Vec<_> = blocks.iter().map(|block| crc32fast::hash(block)).collect();
        if index == before {
            return Ok(());
        }
        // Should this be cut short, the next read writes them all.
        self.store.put(&scope, INDEX, &vec![0; index.len().max(before.len())]).await?;
        for (rank, block) in blocks.into_iter().enumerate() {
            if before.get(rank) != index.get(rank) {
                self.store.put_raw(&scope, &rank.to_string(), block).await?;
            }
        }
        for rank in index.len()..before.len() {
            self.store.remove(&scope, &rank.to_string()).await?;
        }
        Ok(self.store.put(&scope, INDEX, &index).await?)
    }

    /// The first `most` rows that match. `None` if no title is known.
    pub(crate) async fn find_titles(&self, query: &str, most: usize) -> Result<Option<Vec<Book>>> {
        let blocks = self.titles_index().await?.len();
        let (mut search, mut books) = (Search::new(query), Vec::new());
        for rank in 0..blocks {
            let Some(room @ 1..) = most.checked_sub(books.len()) else { break };
            let block = self.store.raw_record(&self.titles_scope(), &rank.to_string()).await?;
            let scan = move || (search.in_block(&block.unwrap_or_default(), room), search);
            let found;
            (found, search) = tokio::task::spawn_blocking(scan).await.map_err(Error::unforeseen)?;
            books.extend(found);
        }
        Ok((blocks > 0).then_some(books))
    }
}
